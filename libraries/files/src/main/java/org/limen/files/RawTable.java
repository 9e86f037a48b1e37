package org.limen.files;

import com.google.common.primitives.Ints;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.limen.core.message.Notice;
import org.limen.files.format.FileLimits;
import org.limen.files.format.Records;
import org.limen.files.format.Request;
import org.limen.files.format.TimeScale;
import org.limen.support.Limits;

/** Some of a file's columns, as they are written. */
final class RawTable {
    private static final int BYTES_BETWEEN_CHECKS = 1 << 16;

    private final Map<Integer, RawColumn> columns = new LinkedHashMap<>();
    private List<String> header = List.of();
    private List<String> labels = List.of();
    private List<TimeScale> timeScales = List.of();
    private final BitSet declaredLabels = new BitSet();
    private long[] lines = new long[1024];
    private int rows;
    private boolean commaLocale;
    private boolean muted;

    private RawTable() {}

    /**
     * Reads a file.
     *
     * @param choose given the header, names the positions to keep, each with its {@link RawColumn}'s spellings
     * @param onRow may look at any cell of each row; no notice comes of that
     */
    static RawTable read(
            Source source,
            Request request,
            Function<List<String>, Map<Integer, Integer>> choose,
            Consumer<Records> onRow,
            Consumer<Notice> notices) {
        RawTable table = new RawTable();
        source.read(
                request,
                notice -> {
                    if (!table.muted) {
                        notices.accept(notice);
                    }
                },
                records -> table.collect(source, records, choose.apply(records.header()), onRow));
        return table;
    }

    List<String> header() {
        return header;
    }

    String label(int position) {
        return labels.get(position);
    }

    boolean holdsLabels(int position) {
        return declaredLabels.get(position);
    }

    TimeScale timeScale(int position) {
        return timeScales.get(position);
    }

    int rows() {
        return rows;
    }

    boolean suggestsDecimalComma() {
        return commaLocale;
    }

    RawColumn column(int position) {
        return Objects.requireNonNull(columns.get(position));
    }

    /** Puts a row of blanks after the last, for those whom a joined file lacks. It is not counted. */
    void addBlankRow() {
        columns.values().forEach(RawColumn::addAbsent);
    }

    /** Frees a column's memory. */
    void forget(int position) {
        columns.remove(position);
    }

    /** A row, counted from 0, as people would look for it. */
    String place(int row) {
        return "row " + (row + 1) + (lines[row] > 0 ? " (line " + lines[row] + ")" : "");
    }

    private void collect(Source source, Records records, Map<Integer, Integer> wanted, Consumer<Records> onRow)
            throws IOException {
        header = records.header();
        labels = IntStream.range(0, header.size()).mapToObj(records::label).toList();
        IntStream.range(0, header.size()).filter(records::holdsLabels).forEach(declaredLabels::set);
        timeScales =
                IntStream.range(0, header.size()).mapToObj(records::timeScale).toList();
        commaLocale = records.suggestsDecimalComma();
        source.allowance.hold(source, (long) wanted.size() * RawColumn.EMPTY_BYTES);
        wanted.forEach((position, spellings) ->
                columns.put(position, new RawColumn(holdsLabels(position) ? Integer.MAX_VALUE : spellings)));
        int[] positions = Ints.toArray(columns.keySet());
        RawColumn[] targets = columns.values().toArray(RawColumn[]::new);
        long text = 0;
        long counted = 0;
        while (records.next()) {
            FileLimits.checkRows(rows + 1L);
            if (rows == lines.length) {
                lines = Arrays.copyOf(lines, rows + rows / 2);
            }
            lines[rows++] = records.line();
            for (int c = 0; c < positions.length; c++) {
                text += targets[c].add(records.cell(positions[c]));
            }
            long bytes = Limits.bytes(rows, positions.length, 0, text);
            if (bytes - counted > BYTES_BETWEEN_CHECKS) {
                source.allowance.hold(source, bytes);
                counted = bytes;
            }
            muted = true;
            onRow.accept(records);
            muted = false;
        }
    }
}
