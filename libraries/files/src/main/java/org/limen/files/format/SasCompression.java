package org.limen.files.format;

import java.nio.ByteBuffer;

/** Unpacks one row of a compressed SAS data set. A row that does not come to its exact length is damaged. */
final class SasCompression {
    private SasCompression() {}

    /** COMPRESS=CHAR: each command byte copies some bytes or repeats one. Its low half is a part of the count. */
    static void runLength(ByteBuffer in, ByteBuffer row) {
        while (in.hasRemaining()) {
            int command = next(in);
            int low = command & 0xF;
            int kind = command >> 4;
            switch (kind) {
                case 0, 1 -> copy(in, row, 64 + (command << 8) + next(in));
                case 2 -> copy(in, row, 96 + low);
                case 4 -> repeat(row, 18 + (low << 8) + next(in), next(in));
                case 5, 6, 7 -> repeat(row, 17 + (low << 8) + next(in), "@ \0".charAt(kind - 5));
                case 8, 9, 10, 11 -> copy(in, row, 1 + (command & 0x3F));
                case 12 -> repeat(row, 3 + low, next(in));
                case 13, 14, 15 -> repeat(row, 2 + low, "@ \0".charAt(kind - 13));
                default -> throw new IllegalArgumentException("unknown command");
            }
        }
    }

    /** COMPRESS=BINARY, Ross's method: 16 bits say which of the next items are plain bytes, and which commands. */
    static void ross(ByteBuffer in, ByteBuffer row) {
        while (in.remaining() > 2) {
            int commands = next(in) << 8 | next(in);
            for (int bit = 0x8000; bit != 0 && in.hasRemaining(); bit >>= 1) {
                if ((commands & bit) == 0) {
                    row.put(in.get());
                    continue;
                }
                int command = next(in);
                int low = command & 0xF;
                switch (command >> 4) {
                    case 0 -> repeat(row, 3 + low, next(in));
                    case 1 -> repeat(row, 19 + low + (next(in) << 4), next(in));
                    case 2 -> copyEarlier(row, 3 + low + (next(in) << 4), 16 + next(in));
                    default -> copyEarlier(row, 3 + low + (next(in) << 4), command >> 4);
                }
            }
        }
    }

    private static int next(ByteBuffer in) {
        return in.get() & 0xFF;
    }

    private static void copy(ByteBuffer in, ByteBuffer row, int count) {
        for (int k = 0; k < count; k++) {
            row.put(in.get());
        }
    }

    private static void repeat(ByteBuffer row, int count, int value) {
        for (int k = 0; k < count; k++) {
            row.put((byte) value);
        }
    }

    private static void copyEarlier(ByteBuffer row, int distance, int count) {
        for (int k = 0; k < count; k++) {
            row.put(row.get(row.position() - distance));
        }
    }
}
