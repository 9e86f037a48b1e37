package org.limen.files.persons;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.files.format.Cell;
import org.limen.files.format.Cells;
import org.limen.files.format.Records;
import org.limen.files.format.TimeScale;
import org.limen.files.time.DateText;

/**
 * The columns that an analysis does not use, but that may say who a row is or where its interval of time begins. Each cell
 * is kept as one number: itself, NaN for a blank, or a hash of its text.
 */
public final class Survey {
    /** A column with fewer labels than this is a grouping, such as a site. */
    public static final int MANY_LABELS = 20;

    /** In a wider file, half of these are taken from each end. */
    private static final int MOST_COLUMNS = 256;
    /** After these rows only the likeliest columns are kept, so that a wide file costs little more than a narrow one. */
    private static final int FIRST_ROWS = 5_000;

    /** A file usually begins with its ids. These columns are tried in pairs too, and may hold decimals, as 12.003. */
    static final int FIRST_COLUMNS = 4;

    private static final int COLUMNS_KEPT = 4;
    /** Hashes lie between this and twice this, where no real cell does. */
    private static final double TEXT = 0x1p900;

    private final List<Track> tracks = new ArrayList<>();
    private final @Nullable Track time;
    private int rows;

    private static final class Track {
        final int position;
        double[] cells = new double[256];
        boolean mayBeId;
        boolean mayBeStart;
        boolean filled;

        Track(int position, boolean mayBeId, boolean mayBeStart) {
            this.mayBeId = mayBeId;
            this.position = position;
            this.mayBeStart = mayBeStart;
        }
    }

    /** @param timePosition that of the end of follow-up, if its start is to be looked for */
    public Survey(int[] positions, OptionalInt timePosition, boolean seekIds) {
        time = timePosition.isPresent() ? new Track(timePosition.getAsInt(), false, false) : null;
        for (int k : Rows.where(positions.length, k -> Math.min(k, positions.length - 1 - k) < MOST_COLUMNS / 2)) {
            tracks.add(new Track(positions[k], seekIds, time != null));
        }
    }

    /** Takes the current row. */
    public void add(Records records) {
        if (tracks.isEmpty()) {
            return;
        }
        double end = time == null ? Double.NaN : take(time, records);
        boolean lost = false;
        for (Track track : tracks) {
            double cell = take(track, records);
            track.mayBeId &= track.position < FIRST_COLUMNS || !(cell < TEXT && cell != Math.rint(cell));
            track.mayBeStart &= !(cell > end || cell >= TEXT);
            lost |= !track.mayBeId && !track.mayBeStart;
        }
        if (++rows == FIRST_ROWS) {
            narrow();
        }
        if (lost || rows == FIRST_ROWS) {
            tracks.removeIf(track -> !track.mayBeId && !track.mayBeStart);
        }
    }

    /** By position, the columns of whole numbers or text, in these rows. */
    public Map<Integer, double[]> ids(int[] used) {
        return picked(track -> track.mayBeId, used);
    }

    /** By position, the columns of numbers that are never after the end of follow-up. */
    public Map<Integer, double[]> starts(int[] used) {
        return picked(track -> track.mayBeStart, used);
    }

    static boolean isNumber(double cell) {
        return cell < TEXT;
    }

    private Map<Integer, double[]> picked(Predicate<Track> kind, int[] used) {
        Map<Integer, double[]> picked = new LinkedHashMap<>();
        tracks.stream().filter(kind).forEach(track -> picked.put(track.position, Rows.pick(track.cells, used)));
        return picked;
    }

    private double take(Track track, Records records) {
        if (rows == track.cells.length) {
            track.cells = Arrays.copyOf(track.cells, rows + rows / 2);
        }
        try {
            Cell cell = records.cell(track.position);
            track.cells[rows] = number(cell);
            if (!track.filled && !Double.isNaN(track.cells[rows])) {
                track.filled = true;
                track.mayBeId &=
                        !isDate(cell) && records.timeScale(track.position).kind() == TimeScale.Kind.NUMBER;
            }
        } catch (RuntimeException e) {
            // A column that nobody asked for must not stop the analysis because it cannot be read.
            track.cells[rows] = Double.NaN;
            track.mayBeId = false;
            track.mayBeStart = false;
        }
        return track.cells[rows];
    }

    private static boolean isDate(Cell cell) {
        return cell instanceof Cell.Stored stored
                ? stored.shown() != Cell.Shown.NUMBER
                : DateText.of(cell.text())
                        .filter(date -> date.order() != DateText.Order.UNKNOWN)
                        .isPresent();
    }

    private static double number(Cell cell) {
        if (cell instanceof Cell.Stored stored) {
            return stored.value();
        }
        String text = cell.text();
        long hash = 0;
        int digits = 0;
        int marks = 0;
        for (int k = 0; k < text.length(); k++) {
            char c = text.charAt(k);
            hash = (hash ^ Character.toUpperCase(c)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
            digits += c >= '0' && c <= '9' ? 1 : 0;
            marks += c == '.' || c == ',' ? 1 : 0;
        }
        // Ids of over 15 digits would merge as numbers.
        if (digits > 0
                && digits + marks + (text.startsWith("-") ? 1 : 0) == text.length()
                && (marks == 1 || (marks == 0 && digits <= 15))) {
            return JavaDoubleParser.parseDouble(text.replace(',', '.'));
        }
        return Cells.isBlank(text) ? Double.NaN : TEXT * (1 + (double) (hash >>> 12) * 0x1p-52);
    }

    /** Keeps the first ids and those with the most labels, and the starts that most often equal some row's end. */
    private void narrow() {
        Function<Track, double[]> present = track ->
                Arrays.stream(track.cells, 0, rows).filter(Double::isFinite).toArray();
        Map<Track, Integer> labels = Maps.toMap(tracks, track -> Stats.distinct(present.apply(track)).length);
        List<Track> ids = tracks.stream()
                .filter(track -> track.mayBeId && labels.getOrDefault(track, 0) >= MANY_LABELS)
                .toList();
        Set<Track> kept = Stream.concat(
                        ids.stream().limit(COLUMNS_KEPT),
                        ids.stream()
                                .sorted(Comparator.comparing(track -> -labels.getOrDefault(track, 0)))
                                .limit(COLUMNS_KEPT))
                .collect(Collectors.toSet());
        double[] ends = time == null ? new double[0] : Stats.distinct(present.apply(time));
        Map<Track, Long> meetings = Maps.toMap(
                tracks,
                track -> Arrays.stream(present.apply(track))
                        .filter(start -> start > 1
                                && (Arrays.binarySearch(ends, start) >= 0 || Arrays.binarySearch(ends, start - 1) >= 0))
                        .count());
        List<Track> starts = tracks.stream()
                .filter(track -> track.mayBeStart)
                .sorted(Comparator.comparing(track -> -meetings.getOrDefault(track, 0L)))
                .limit(COLUMNS_KEPT)
                .toList();
        for (Track track : tracks) {
            track.mayBeId &= track.position < FIRST_COLUMNS || kept.contains(track);
            track.mayBeStart = starts.contains(track);
        }
    }
}
