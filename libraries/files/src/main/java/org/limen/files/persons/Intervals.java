package org.limen.files.persons;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Each row's interval of time.
 *
 * @param gap 1 where an interval includes its last day, so that the next starts a day later; otherwise 0
 */
public record Intervals(double[] start, double[] end, int gap) {
    private static final double ROUNDING = 1e-7;
    /** How many pairs of rows show how often intervals overlap by chance. */
    private static final int PAIRS = 1000;

    static Stream<Intervals> of(double[] start, double[] end) {
        return Stream.of(new Intervals(start, end, 0), new Intervals(start, end, 1));
    }

    /** Whether row {@code later} begins where {@code earlier} ends. */
    public boolean continues(int earlier, int later) {
        return Math.abs(start[later] - end[earlier] - gap) < ROUNDING && end[later] > end[earlier];
    }

    /**
     * Whether a label's rows follow each other in time, where others' would overlap. Gaps must be short beside the intervals: a case and its control also differ in the time of their last visit.
     */
    boolean succeed(Labelling labels) {
        long followers = labels.laterRows();
        SplittableRandom random = new SplittableRandom(1);
        double apart = IntStream.range(0, PAIRS)
                        .filter(k -> areApart(random.nextInt(end.length), random.nextInt(end.length)))
                        .count()
                / (double) PAIRS;
        long overlaps = 0;
        double covered = 0;
        double spanned = 0;
        for (int g = 0; g < labels.groups().size() && Evidence.isStrongIn(followers, overlaps, apart); g++) {
            int[] rows = inOrder(labels.groups().get(g));
            overlaps += IntStream.range(1, rows.length)
                    .filter(k -> !areApart(rows[k - 1], rows[k]))
                    .count();
            double span = end[rows[rows.length - 1]] - start[rows[0]];
            double length =
                    Arrays.stream(rows).mapToDouble(i -> end[i] - start[i]).sum();
            if (!Double.isNaN(span + length)) {
                spanned += span;
                covered += length;
            }
        }
        return apart > 0 && 2 * covered > spanned && Evidence.isStrongIn(followers, overlaps, apart);
    }

    /** The rows that begin where another row with the same code ends. */
    int[] continuing(double[] codes) {
        return Labelling.of(codes).groups().stream()
                .flatMapToInt(rows -> {
                    double[] ends = Stats.distinct(Arrays.stream(Rows.pick(end, rows))
                            .filter(Double::isFinite)
                            .toArray());
                    return Arrays.stream(rows)
                            .filter(i -> end[i] > start[i] - gap && Arrays.binarySearch(ends, start[i] - gap) >= 0);
                })
                .sorted()
                .toArray();
    }

    private boolean areApart(int one, int other) {
        return end[one] != end[other] && (start[other] > end[one] - ROUNDING || start[one] > end[other] - ROUNDING);
    }

    public int[] inOrder(int[] rows) {
        return Arrays.stream(rows)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> end[i]).thenComparingDouble(i -> start[i]))
                .mapToInt(i -> i)
                .toArray();
    }

    /** Whether most of the rows that follow another of their label continue it. */
    boolean chain(Labelling labels) {
        long followers = labels.laterRows();
        long broken = 0;
        for (int[] group : labels.groups()) {
            int[] rows = inOrder(group);
            broken += IntStream.range(1, rows.length)
                    .filter(k -> !continues(rows[k - 1], rows[k]))
                    .count();
            if (2 * broken > followers) {
                return false;
            }
        }
        return followers > 0;
    }
}
