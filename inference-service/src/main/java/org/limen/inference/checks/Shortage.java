package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.study.Part;
import org.limen.inference.study.Share;

/**
 * Finds the levels, or the range, of a column in which nearly no rows have something, such as a marker.
 *
 * <p>A part is short only if it has far fewer than its share of the need would give it, and also far fewer than its
 * neighbours' rate would. So a band without cases may lack markers, and so may the end of a range along which sampling
 * thins smoothly. The constants were set by simulation, to keep false alarms rare.
 */
final class Shortage {
    /** The probability of a false alarm, over all searches. */
    private static final double ALPHA = 0.003;

    /** "Nearly none" is under 10 and a tenth of the expected count, or under 100 and a twenty-fifth of it. */
    private static final int HANDFUL = 10;

    private static final double FEW_OF_DUE = 0.1;
    private static final int MOST = 100;
    private static final double MORE_OF_DUE = 0.04;

    /** Scanning a range that starts at one end counts as this many tests. */
    private static final int END_TESTS = 12;

    private final IntPredicate counted;
    private final IntPredicate has;
    private final double[] probability;
    private final double[] need;
    private final double alpha;

    /**
     * @param counted the rows that could have it
     * @param probability each row's of having it, if that did not depend on any column
     * @param need each row's; a part is due the same share of the supply as it holds of the need
     */
    Shortage(IntPredicate counted, IntPredicate has, double[] probability, double[] need, int searches) {
        this.counted = counted;
        this.has = has;
        this.probability = probability;
        this.need = need;
        alpha = ALPHA / Math.max(1, searches);
    }

    /** Every short part of a column; {@link #emptyLevels} stand for the single levels that they include. */
    List<Part> among(IntPredicate members, String who, Variable column, boolean ordered) {
        List<Part> parts = singly(members, who, column, ordered);
        Optional<Part> empty = ordered ? Optional.empty() : emptyLevels(members, who, column);
        return empty.filter(all -> all.rows().length > Part.union(parts).length || parts.size() > Part.MOST_NAMED)
                .map(all -> Stream.concat(Stream.of(all), parts.stream().filter(part -> !all.contains(part)))
                        .toList())
                .orElse(parts);
    }

    /** The levels, or the range, whose {@code members} are short. A part holds every row with its values, members or not. */
    List<Part> singly(IntPredicate members, String who, Variable column, boolean ordered) {
        int[] codes = column.codes();
        int[][] rows = Rows.byCode(codes);
        Levels levels = new Levels(rows, members.and(counted));
        int present = column.isMissing(rows[rows.length - 1][0]) ? rows.length - 1 : rows.length;
        List<int[]> ranges = new ArrayList<>(ordered ? levels.worstRange(present) : List.of());
        double critical = Share.critical(2 * alpha / (ordered ? 2 : rows.length));
        for (int level = ordered ? present : 0; level < rows.length; level++) {
            if (levels.shortfall(level, level + 1, () -> levels.between(0, rows.length)) > critical) {
                ranges.add(new int[] {level, level + 1});
            }
        }
        return ranges.stream()
                .map(range -> new Part(
                        label(column, rows[range[0]][0], rows[range[1] - 1][0]) + who,
                        Rows.where(codes.length, i -> codes[i] >= range[0] && codes[i] < range[1])))
                .toList();
    }

    /**
     * All the levels whose {@code members} have none, as one part, if over twice as many of those that need some go without
     * as chance would leave. Many small sites can lack markers while none of them stands out.
     */
    private Optional<Part> emptyLevels(IntPredicate members, String who, Variable column) {
        List<int[]> empty = new ArrayList<>();
        Share needy = Share.NONE;
        for (int[] level : Rows.byCode(column.codes())) {
            int[] rows = Arrays.stream(level).filter(members.and(counted)).toArray();
            boolean none = rows.length > 0 && Arrays.stream(rows).noneMatch(has);
            if (none) {
                empty.add(level);
            }
            if (rows.length > 0 && Stats.sum(Rows.pick(need, level)) > 0) {
                double byChance =
                        Arrays.stream(rows).mapToDouble(i -> 1 - probability[i]).reduce(1, (a, b) -> a * b);
                needy = needy.plus(new Share(1, none ? 1 : 0, byChance));
            }
        }
        return needy.sampled() > Math.max(1, 2 * needy.expected()) && needy.deviance() > Share.critical(2 * alpha)
                ? Optional.of(Part.ofLevels(column, empty, who))
                : Optional.empty();
    }

    /** Whether a part has nearly none, and significantly fewer, against an expected count that the caller worked out. */
    boolean isShort(Share part) {
        return isNearlyNone(part.sampled(), part.expected()) && part.deviance() > Share.critical(2 * alpha);
    }

    private static String label(Variable column, int first, int last) {
        return first == last
                ? column.describe(first)
                : Text.quote(column.name()) + " from " + Text.span(column.values()[first], column.values()[last]);
    }

    private static boolean isNearlyNone(double count, double due) {
        return count < Math.min(HANDFUL, FEW_OF_DUE * due) || count < Math.min(MOST, MORE_OF_DUE * due);
    }

    /** Running totals over a column's levels. Ranges are [from, to). */
    private final class Levels {
        private final Share[] shares;
        private final double[] sizes;
        private final double[] needs;

        Levels(int[][] rows, IntPredicate members) {
            shares = new Share[rows.length + 1];
            needs = new double[rows.length + 1];
            shares[0] = Share.NONE;
            for (int level = 0; level < rows.length; level++) {
                Share total = shares[level];
                needs[level + 1] = needs[level];
                for (int i : rows[level]) {
                    needs[level + 1] += need[i];
                    total = members.test(i) ? total.plus(new Share(1, has.test(i) ? 1 : 0, probability[i])) : total;
                }
                shares[level + 1] = total;
            }
            sizes = Rows.compute(shares.length, level -> shares[level].rows());
        }

        Share between(int from, int to) {
            return shares[to].minus(shares[from]);
        }

        /** Among ranges that begin and end beside a level that has some, the one that is most surely short, if any is. */
        List<int[]> worstRange(int levels) {
            int[] marked = IntStream.rangeClosed(-1, levels)
                    .filter(k -> k < 0 || k == levels || between(k, k + 1).sampled() > 0)
                    .toArray();
            double atEnd = Share.critical(2 * alpha / Math.min(END_TESTS, 2 * levels + 1));
            double inside = Share.critical(2 * alpha / ((double) END_TESTS * marked.length));
            List<int[]> worst = List.of();
            double greatest = 0;
            for (int a = 0; a < marked.length - 1; a++) {
                int from = marked[a] + 1;
                for (int b = a + 1; b < marked.length; b++) {
                    int to = marked[b];
                    Share range = between(from, to);
                    // This range already has its expected count, so any shortage further on shows better in a range
                    // that starts later.
                    if (range.sampled() >= Math.min(MOST, range.expected())) {
                        break;
                    }
                    double deviance = shortfall(from, to, () -> withNeighbours(from, to, levels));
                    if (deviance > Math.max(greatest, a == 0 || b == marked.length - 1 ? atEnd : inside)) {
                        greatest = deviance;
                        worst = List.of(new int[] {from, to});
                    }
                }
            }
            return worst;
        }

        /** The range, and as many rows again on each side of it. */
        private Share withNeighbours(int from, int to, int levels) {
            double size = sizes[to] - sizes[from];
            return between(
                    Math.max(0, Stats.firstAtLeast(sizes, sizes[from] - size + 1) - 1),
                    Math.min(levels, Stats.firstAtLeast(sizes, sizes[to] + size)));
        }

        /** The lesser of the deviances against its need and against its neighbours, or 0 unless it has nearly none. */
        double shortfall(int from, int to, Supplier<Share> withNeighbours) {
            Share part = between(from, to);
            int all = shares.length - 1;
            double needed = shares[all].sampled() * (needs[to] - needs[from]) / needs[all];
            Share asNeeded = new Share(part.rows(), part.sampled(), Math.min(part.expected(), needed));
            if (!isNearlyNone(part.sampled(), asNeeded.expected())) {
                return 0;
            }
            Share around = withNeighbours.get();
            Share neighbours = around.minus(part);
            if (!isNearlyNone(part.sampled(), part.expected() * neighbours.sampled() / neighbours.expected())) {
                return 0;
            }
            double rate = around.sampled() / around.expected();
            return Math.min(
                    asNeeded.deviance(),
                    part.times(rate).deviance() + neighbours.times(rate).deviance());
        }
    }
}
