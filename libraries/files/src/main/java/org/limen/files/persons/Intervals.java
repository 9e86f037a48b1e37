package org.limen.files.persons;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Each row's interval of time.
 *
 * @param gap 1 where an interval includes its last day, so that the next starts a day later; otherwise 0
 */
public record Intervals(double[] start, double[] end, int gap) {
    private static final double ROUNDING = 1e-7;

    static Stream<Intervals> of(double[] start, double[] end) {
        return Stream.of(new Intervals(start, end, 0), new Intervals(start, end, 1));
    }

    /** Whether row {@code later} begins where {@code earlier} ends. */
    public boolean continues(int earlier, int later) {
        return Math.abs(start[later] - end[earlier] - gap) < ROUNDING && end[later] > end[earlier];
    }

    public int[] inOrder(int[] rows) {
        return Arrays.stream(rows)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> end[i]).thenComparingDouble(i -> start[i]))
                .mapToInt(i -> i)
                .toArray();
    }

    /** Whether at least this share of the rows that follow another of their label continue it. */
    boolean chain(Labelling labels, double share) {
        long followers =
                labels.groups().stream().mapToLong(rows -> rows.length - 1).sum();
        long broken = 0;
        for (int[] group : labels.groups()) {
            int[] rows = inOrder(group);
            broken += IntStream.range(1, rows.length)
                    .filter(k -> !continues(rows[k - 1], rows[k]))
                    .count();
            if ((double) broken > (1 - share) * (double) followers) {
                return false;
            }
        }
        return followers > 0;
    }
}
