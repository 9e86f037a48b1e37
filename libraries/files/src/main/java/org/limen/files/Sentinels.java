package org.limen.files;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** Finds numbers that are not data: codes such as −99 or 999, far outside the rest of their column. */
final class Sentinels {
    /** The shapes that codes take: 9, 99, 998, 9999.9, 888, 77, and negative ones from −1. */
    private static final Pattern USUAL = Pattern.compile("-?(9+[5-9]?(\\.9+)?|88+|77+|666+)|-[1-9]|-1(1+|0+)|-99+0+");
    /** A repeated number that is negative, or a run of one digit and then zeros, is a code this many ranges from the rest. */
    private static final int ABSURDLY_FAR = 50;

    private Sentinels() {}

    /** Most people share the end of follow-up, which can lie far from the events. */
    static void refuseInTimes(FileColumn column, double[] times) {
        double end = Arrays.stream(times).filter(Double::isFinite).max().orElse(0);
        boolean shared = 2 * Arrays.stream(times).filter(time -> time == end).count() > times.length;
        refuse(column, shared ? Rows.compute(times.length, i -> times[i] == end ? Double.NaN : times[i]) : times);
    }

    static void refuse(FileColumn column, double[] values) {
        double[] codes = column.isSettled ? new double[0] : find(values);
        if (codes.length > 0) {
            String list = Arrays.stream(codes).mapToObj(Text::number).collect(Collectors.joining(","));
            IntPredicate coded = i -> Arrays.binarySearch(codes, values[i]) >= 0;
            DoubleSummaryStatistics rest = IntStream.range(0, values.length)
                    .filter(i -> !Double.isNaN(values[i]) && !coded.test(i))
                    .mapToDouble(i -> values[i])
                    .summaryStatistics();
            throw column.error(
                    column.first(coded),
                    "looks like a code for a missing value: " + list + " stands in "
                            + Text.count(column.count(coded), "row")
                            + ", and the rest run from " + Text.span(rest.getMin(), rest.getMax())
                            + ". Say {reading.missing} "
                            + list
                            + " if so, or {reading.missing} " + column.name + "=none if it is data");
        }
    }

    /** In increasing order. */
    static double[] find(double[] values) {
        Map<Double, Integer> suspects = new TreeMap<>();
        Set<Double> kinds = new HashSet<>();
        double least = Arrays.stream(values).filter(Double::isFinite).min().orElse(0);
        double most = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            if (isUsual(value)) {
                suspects.merge(value, 1, Integer::sum);
            } else if (!Double.isNaN(value)) {
                low = Math.min(low, value);
                high = Math.max(high, value);
                if (kinds.size() < 3) {
                    kinds.add(value);
                }
            }
        }
        // A suspect that is near the rest joins it, and may bring the next one near.
        for (boolean grew = !kinds.isEmpty(); grew; ) {
            grew = false;
            for (double suspect : List.copyOf(suspects.keySet())) {
                if (!isFar(suspect, suspects.getOrDefault(suspect, 0), low, high, kinds.size())) {
                    suspects.remove(suspect);
                    low = Math.min(low, suspect);
                    high = Math.max(high, suspect);
                    grew = true;
                }
            }
        }
        return !kinds.isEmpty() && !suspects.isEmpty()
                ? Doubles.toArray(suspects.keySet())
                : DoubleStream.of(least, most)
                        .filter(end -> isAbsurd(end, values))
                        .toArray();
    }

    private static boolean isUsual(double value) {
        double size = Math.abs(value);
        boolean possible = value == Math.rint(value)
                ? value < 0 || (size % 10 >= 5 && size >= 9)
                : size >= 9.9 && size % 1 > 0.89 && size % 10 > 9;
        return possible && USUAL.matcher(Text.number(value)).matches();
    }

    private static boolean isFar(double code, int count, double low, double high, int kinds) {
        double gap = Math.max(low - code, code - high);
        double range = high - low;
        if (code < 0 && low >= 0) {
            // A small negative number can be data among small positive ones, as on a log scale.
            return code <= -99 || (kinds > 1 && count > 1 && (code <= -7 || low >= 5));
        }
        if (kinds < 2 || gap <= 0 || (code < 0 && code > -9)) {
            return false;
        }
        return count == 1 ? Math.abs(code) >= 99 && gap > 3 * range : gap > (Math.abs(code) < 10 ? 0.99 : 0.5) * range;
    }

    private static boolean isAbsurd(double end, double[] values) {
        double[] rest = Arrays.stream(values)
                .filter(value -> value != end && !Double.isNaN(value))
                .toArray();
        if (end == 0
                || (end > 0 && !Text.number(end).matches("(\\d)\\1*0*(\\.?0*E\\d+)?|1234+5*6*7*8*9*"))
                || Arrays.stream(values).filter(value -> value == end).count() < 2
                || !Stats.hasMoreValuesThan(rest, 4)) {
            return false;
        }
        DoubleSummaryStatistics span = Arrays.stream(rest).summaryStatistics();
        return Math.max(span.getMin() - end, end - span.getMax()) > ABSURDLY_FAR * (span.getMax() - span.getMin());
    }
}
