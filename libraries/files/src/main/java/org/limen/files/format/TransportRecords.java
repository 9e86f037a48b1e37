package org.limen.files.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.limen.core.message.InvalidInput;

/** A SAS transport file (.xpt), version 5 or 8, with one data set. It is a series of 80-byte cards. */
final class TransportRecords implements Records {
    static final String MAGIC = "HEADER RECORD*******";

    private static final int CARD = 80;

    private record Field(String name, String label, String format, boolean numeric, int offset, int length) {}

    private final InputStream in;
    private final TextDecoder decoder;
    private final List<Field> fields = new ArrayList<>();
    private final StringBuilder pending = new StringBuilder();
    private final int rowLength;
    private boolean ended;
    private String row = "";

    TransportRecords(InputStream in, TextDecoder decoder) throws IOException {
        this.in = in;
        this.decoder = decoder;
        String member = seek("MEMB");
        int size = Integer.parseInt(member.substring(74, 78));
        int count = Integer.parseInt(seek("NAM").substring(48, 58));
        if (count > FileLimits.COLUMNS) {
            throw FileLimits.exceeded("it has over " + FileLimits.COLUMNS + " columns");
        }
        StringBuilder descriptors = new StringBuilder();
        while (descriptors.length() < count * size) {
            descriptors.append(required());
        }
        int offset = 0;
        for (int at = 0; at < count * size; at += size) {
            String longName = member.startsWith("MEMBV8", MAGIC.length())
                    ? descriptors.substring(at + 88, at + 120).trim()
                    : "";
            int length = descriptors.charAt(at + 4) << 8 | descriptors.charAt(at + 5);
            fields.add(new Field(
                    longName.isEmpty() ? descriptors.substring(at + 8, at + 16).trim() : longName,
                    descriptors.substring(at + 16, at + 56),
                    descriptors.substring(at + 56, at + 64),
                    descriptors.charAt(at + 1) == 1,
                    offset,
                    length));
            offset += length;
        }
        rowLength = offset;
        if (rowLength == 0 || rowLength > FileLimits.LINE_LENGTH) {
            throw damaged();
        }
        seek("OBS");
    }

    @Override
    public List<String> header() {
        return fields.stream().map(field -> decoder.decode(field.name())).toList();
    }

    @Override
    public boolean next() throws IOException {
        while (!ended && pending.length() < rowLength + CARD) {
            String card = card();
            if (card.startsWith(MAGIC + "MEMB")) {
                throw FileLimits.unreadable(
                        "the transport file holds several data sets; export the one to analyse alone");
            }
            ended = card.isEmpty();
            pending.append(card);
        }
        // Spaces pad the last card.
        if (ended && pending.length() < CARD && pending.chars().allMatch(c -> c == ' ')) {
            return false;
        }
        if (pending.length() < rowLength) {
            throw damaged();
        }
        row = pending.substring(0, rowLength);
        pending.delete(0, rowLength);
        return true;
    }

    @Override
    public Cell cell(int column) {
        Field field = fields.get(column);
        String bytes = row.substring(field.offset(), field.offset() + field.length());
        return field.numeric() ? Cell.of(number(bytes)) : Cell.of(decoder.decode(bytes));
    }

    @Override
    public String label(int column) {
        return Cells.strip(decoder.decode(fields.get(column).label()));
    }

    @Override
    public TimeScale timeScale(int column) {
        return TimeScale.ofSasFormat(fields.get(column).format());
    }

    /** An IBM hexadecimal float: a sign, a power of 16 and a fraction. A mark with no fraction is a missing value. */
    private static double number(String bytes) {
        long fraction = 0;
        for (int b = 1; b < 8; b++) {
            fraction = fraction << 8 | (b < bytes.length() ? bytes.charAt(b) : 0);
        }
        int first = bytes.charAt(0);
        if (fraction == 0 && (first == '.' || first == '_' || (first >= 'A' && first <= 'Z'))) {
            return Double.NaN;
        }
        return (first < 0x80 ? 1 : -1) * Math.scalb((double) fraction, 4 * ((first & 0x7F) - 64) - 56);
    }

    private String seek(String kind) throws IOException {
        String card;
        do {
            card = required();
        } while (!card.startsWith(MAGIC + kind));
        return card;
    }

    private String required() throws IOException {
        String card = card();
        if (card.isEmpty()) {
            throw damaged();
        }
        return card;
    }

    private String card() throws IOException {
        byte[] bytes = in.readNBytes(CARD);
        if (bytes.length % CARD != 0) {
            throw damaged();
        }
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static InvalidInput damaged() {
        return FileLimits.unreadable("the SAS transport file is damaged or cut short");
    }

    /** SAS transport files. */
    static final class Xpt implements Format {
        @Override
        public boolean matches(String start) {
            return start.startsWith(MAGIC);
        }

        @Override
        public Records open(Input input) throws IOException {
            return new TransportRecords(input.stream(), new TextDecoder(input.request.encoding(), input.notices));
        }
    }
}
