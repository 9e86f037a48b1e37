package org.limen.files.format;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One page of a .sas7bdat file: a header, pointers to blocks, and perhaps rows stored one after another. A block holds
 * either a part of the data set's description or, in a compressed file, one row.
 *
 * @param word the size of the file's integers, 4 or 8
 */
record SasPage(ByteBuffer bytes, int word) {
    /** The bits of a block's flags. A moved row's old place has MOVED and GONE; its new one lacks GONE. */
    private static final int GONE = 1;

    private static final int MOVED = 2;
    private static final int PACKED = 4;
    private static final int SPARE = 8;

    private static final int HAS_DELETED_ROWS = 0x80;
    private static final int ONLY_ROWS = 0x100;
    private static final int BLOCKS_THEN_ROWS = 0x200;
    private static final int INDEX = 0x9000;

    record Block(int offset, int length, int flags, boolean mayBeRow) {
        boolean isPresent() {
            return length > 0 && (flags & (GONE | SPARE)) == 0;
        }

        boolean isPacked() {
            return (flags & PACKED) != 0;
        }

        boolean isCertainlyRow() {
            return (flags & (PACKED | MOVED)) != 0;
        }
    }

    List<Block> blocks() {
        List<Block> blocks = new ArrayList<>();
        for (int k = 0; k < blockCount(); k++) {
            int at = headerLength() + 3 * word * k;
            blocks.add(new Block(
                    (int) wordAt(at),
                    (int) wordAt(at + word),
                    bytes.get(at + 2 * word),
                    bytes.get(at + 2 * word + 1) != 0));
        }
        return blocks;
    }

    /** How many rows follow the pointers, deleted ones included. */
    int rowCount() {
        return (type() & INDEX) != 0 || (type() & (ONLY_ROWS | BLOCKS_THEN_ROWS)) == 0
                ? 0
                : shortAt(4 * word + 2) - blockCount();
    }

    /** Where the pointers end. SAS starts the rows at the next multiple of 8 bytes. */
    int pointersEnd() {
        return headerLength() + 3 * word * blockCount();
    }

    /** A bit for each row marks the deleted ones. The bits follow the rows and the page's unused bytes. */
    boolean isDeleted(int row, int rowsEnd) {
        return (type() & HAS_DELETED_ROWS) != 0
                && (bytes.get(rowsEnd + unusedBytes() + row / 8) & (0x80 >> (row % 8))) != 0;
    }

    long wordAt(int position) {
        return word == 8 ? bytes.getLong(position) : bytes.getInt(position);
    }

    int shortAt(int position) {
        return Short.toUnsignedInt(bytes.getShort(position));
    }

    private int unusedBytes() {
        return (int) wordAt(3 * word);
    }

    private int type() {
        return shortAt(4 * word);
    }

    private int blockCount() {
        return (type() & (INDEX | ONLY_ROWS)) != 0 ? 0 : shortAt(4 * word + 4);
    }

    private int headerLength() {
        return 4 * word + 8;
    }
}
