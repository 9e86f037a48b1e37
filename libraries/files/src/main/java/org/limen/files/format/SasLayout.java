package org.limen.files.format;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A SAS data set's description, gathered from its blocks: the rows' size and number, and the columns. */
final class SasLayout {
    private static final int ROW_SIZE = 0xF7F7F7F7;
    private static final int COLUMN_COUNT = 0xF6F6F6F6;
    private static final int TEXT = -3;
    private static final int NAMES = -1;
    private static final int PLACES = -4;
    private static final int FORMAT_AND_LABEL = 0xFFFFFBFE;
    private static final Set<Integer> OTHER_KINDS = Set.of(0xFFFFFC00, -2, -5, -6, -7);

    int rowLength;
    long rows;
    long deletedRows;
    final List<Place> places = new ArrayList<>();
    private long columns = -1;
    private final List<String> texts = new ArrayList<>();
    private final List<Span> names = new ArrayList<>();
    private final List<Span> labels = new ArrayList<>();
    private final List<Span> formats = new ArrayList<>();

    /** Where a column lies in a row. */
    record Place(int offset, int length, boolean numeric) {}

    /** A piece of one of the blocks of text. */
    private record Span(int block, int offset, int length) {
        static Span at(SasPage page, int position) {
            return new Span(page.shortAt(position), page.shortAt(position + 2), page.shortAt(position + 4));
        }
    }

    /** Takes in a block, and returns false if it is a row. */
    boolean describe(SasPage page, SasPage.Block block) {
        int word = page.word();
        if (block.isCertainlyRow() || block.length() < word + 4) {
            return false;
        }
        int at = block.offset();
        int kind = kind(page, at);
        // A row that would not pack is stored as it is, and could begin with any bytes.
        boolean awaited = kind == TEXT ? !hasAllText() : kind == FORMAT_AND_LABEL && labels.size() < columns;
        if (block.mayBeRow() && block.length() == rowLength && isComplete() && !awaited) {
            return OTHER_KINDS.contains(kind) && page.wordAt(at) == kind;
        }
        int end = at + block.length() - word - 4;
        switch (kind) {
            case ROW_SIZE -> {
                rowLength = Math.toIntExact(page.wordAt(at + 5 * word));
                rows = page.wordAt(at + 6 * word);
                deletedRows = page.wordAt(at + 7 * word);
            }
            case COLUMN_COUNT -> columns = page.wordAt(at + word);
            case TEXT ->
                texts.add(new String(
                        page.bytes().array(), at + word, block.length() - word, StandardCharsets.ISO_8859_1));
            case NAMES -> {
                for (int entry = at + word + 8; entry + 8 <= end; entry += 8) {
                    names.add(Span.at(page, entry));
                }
            }
            case PLACES -> {
                for (int entry = at + word + 8; entry + word + 8 <= end; entry += word + 8) {
                    places.add(new Place(
                            Math.toIntExact(page.wordAt(entry)),
                            page.bytes().getInt(entry + word),
                            page.bytes().get(entry + word + 6) == 1));
                }
            }
            case FORMAT_AND_LABEL -> {
                formats.add(Span.at(page, at + 3 * word + 22));
                labels.add(Span.at(page, at + 3 * word + 28));
            }
            default -> {
                // Indexes and the like say nothing about the cells.
            }
        }
        if (Math.max(columns, Math.max(names.size(), places.size())) > FileLimits.COLUMNS) {
            throw FileLimits.exceeded("it has over " + FileLimits.COLUMNS + " columns");
        }
        return true;
    }

    /** Whether the rows can be cut into cells. */
    boolean isComplete() {
        return rowLength > 0 && columns > 0 && names.size() >= columns && places.size() >= columns;
    }

    /** Names and labels that were changed later stand on the file's last pages. */
    boolean hasAllText() {
        return Stream.concat(names.stream(), labels.stream())
                .allMatch(span -> span.length() == 0 || span.block() < texts.size());
    }

    boolean isSound() {
        return isComplete()
                && rowLength <= FileLimits.LINE_LENGTH
                && places.stream()
                        .limit(columns)
                        .allMatch(place -> place.offset() >= 0
                                && place.length() >= 0
                                && place.length() <= (place.numeric() ? 8 : FileLimits.CELL_LENGTH)
                                && place.length() <= rowLength - place.offset());
    }

    boolean usesBinaryCompression() {
        return !texts.isEmpty() && texts.get(0).contains("SASYZCR2");
    }

    /** One byte to a character, as are the labels. */
    List<String> names() {
        return names.stream().limit(columns).map(this::text).toList();
    }

    String label(int column) {
        return column < labels.size() && labels.get(column).block() < texts.size() ? text(labels.get(column)) : "";
    }

    /** Its name, without the width; empty for none. */
    String format(int column) {
        Span span = column < formats.size() ? formats.get(column) : null;
        return span != null
                        && span.block() < texts.size()
                        && span.offset() + span.length()
                                <= texts.get(span.block()).length()
                ? text(span)
                : "";
    }

    private String text(Span span) {
        return span.length() == 0
                ? ""
                : texts.get(span.block()).substring(span.offset(), span.offset() + span.length());
    }

    /** A block's first word says what it is; in 64 bits, either half may be filling. */
    private static int kind(SasPage page, int at) {
        int first = page.bytes().getInt(at);
        return page.word() == 8 && page.bytes().order() == ByteOrder.BIG_ENDIAN && (first == 0 || first == -1)
                ? page.bytes().getInt(at + 4)
                : first;
    }
}
