package org.limen.inference.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Share;

/** Cuts rows, along a score or a time, into runs within which the sampled share is the same. */
final class ShareCuts {
    /** The probability that one search cuts a run that was sampled evenly. */
    private static final double ALPHA = 0.005;
    /** Neighbouring cuts say nearly the same, so a scan counts as at most this many tests. */
    private static final int SCAN_TESTS = 20;
    /** A cut that the protocol would make is preferred to one that fits better by less than this deviance. */
    private static final double NATURAL_BONUS = 6;

    private static final int MOST_RUNS = 24;
    private static final int LEAST_TO_HALVE = 40;
    private static final double TREND_Z = 2;

    private final Cohort cohort;
    private final double[] values;
    private final int[] strata;
    private final double[] natural;
    /** The rows, in increasing order of value. */
    private final int[] order;

    private final TreeSet<Integer> edges = new TreeSet<>();

    private ShareCuts(Cohort cohort, int[] rows, double[] values, int[] strata, double[] natural) {
        this.cohort = cohort;
        this.values = values;
        this.strata = strata;
        this.natural = natural;
        order = Arrays.stream(Rows.byCode(
                        Variable.numeric("", Rows.pick(values, rows)).codes()))
                .flatMapToInt(Arrays::stream)
                .map(k -> rows[k])
                .toArray();
        edges.addAll(List.of(0, rows.length));
    }

    /**
     * The runs, in increasing order of value; none if there are no rows.
     *
     * @param strata shares are compared within these
     * @param natural values at which a protocol would start a new run
     */
    static List<int[]> runs(Cohort cohort, int[] rows, double[] values, int[] strata, double... natural) {
        if (Arrays.stream(rows).allMatch(cohort::isSampled)) {
            return rows.length == 0 ? List.of() : List.of(rows);
        }
        ShareCuts cuts = new ShareCuts(cohort, rows, values, strata, natural);
        cuts.cut(0, rows.length);
        // A share that rises smoothly leaves a slight slope within each run. It is tested over all runs together.
        for (int before = 2; cuts.edges.size() > before && cuts.edges.size() <= MOST_RUNS / 2 && cuts.slopes(); ) {
            before = cuts.edges.size();
            cuts.bounds().forEach(run -> cuts.halve(run[0], run[1]));
        }
        return cuts.bounds().stream()
                .map(run -> Arrays.stream(cuts.order, run[0], run[1]).sorted().toArray())
                .toList();
    }

    private List<int[]> bounds() {
        List<Integer> at = List.copyOf(edges);
        return IntStream.range(1, at.size())
                .mapToObj(k -> new int[] {at.get(k - 1), at.get(k)})
                .toList();
    }

    private void cut(int from, int to) {
        double[] probability = probabilities(from, to);
        Share whole = new Share(to - from, sampled(from, to), Stats.sum(probability));
        int[] candidates = IntStream.range(from + 1, to).filter(this::isEdge).toArray();
        double scanned = Share.critical(ALPHA / Math.max(1, Math.min(SCAN_TESTS, candidates.length)));
        double planned = Share.critical(ALPHA / Math.max(1, natural.length));
        Share below = Share.NONE;
        int best = from;
        double bestScore = 0;
        for (int k = from + 1; k < to && edges.size() <= MOST_RUNS; k++) {
            below = below.plus(new Share(1, sampled(k - 1, k), probability[k - 1 - from]));
            double deviance = isEdge(k) ? below.devianceWithin(whole) : 0;
            boolean isNatural = deviance > 0 && isNatural(k);
            double score = deviance + (isNatural ? NATURAL_BONUS : 0);
            if (deviance > (isNatural ? Math.min(planned, scanned) : scanned) && score > bestScore) {
                best = k;
                bestScore = score;
            }
        }
        if (best > from) {
            edges.add(best);
            cut(from, best);
            cut(best, to);
        }
    }

    /** The score test for a trend in the share, pooled over the runs. */
    private boolean slopes() {
        double score = 0;
        double variance = 0;
        for (int[] run : bounds()) {
            double[] probability = probabilities(run[0], run[1]);
            double[] spread = Rows.compute(probability.length, k -> probability[k] * (1 - probability[k]));
            double[] x = Rows.pick(values, Arrays.copyOfRange(order, run[0], run[1]));
            double mean = Stats.sum(spread) > 0 ? Stats.mean(x, spread) : 0;
            for (int k = 0; k < x.length; k++) {
                score += (x[k] - mean) * (sampled(run[0] + k, run[0] + k + 1) - probability[k]);
                variance += (x[k] - mean) * (x[k] - mean) * spread[k];
            }
        }
        return score * score > TREND_Z * TREND_Z * variance + 1e-12;
    }

    /** Cuts a run that was sampled in part where that leaves its markers most evenly shared. */
    private void halve(int from, int to) {
        int total = sampled(from, to);
        int best = from;
        int fewest = LEAST_TO_HALVE / 2 - 1;
        for (int k = from + 1, below = 0; k < to && total < to - from; k++) {
            below += sampled(k - 1, k);
            if (isEdge(k) && Math.min(below, total - below) > fewest) {
                best = k;
                fewest = Math.min(below, total - below);
            }
        }
        edges.add(best);
    }

    /** Each row's stratum's sampled share within the run. */
    private double[] probabilities(int from, int to) {
        double[] rows = new double[Rows.levels(strata)];
        double[] sampled = new double[rows.length];
        for (int k = from; k < to; k++) {
            rows[strata[order[k]]]++;
            sampled[strata[order[k]]] += sampled(k, k + 1);
        }
        return Rows.compute(to - from, k -> sampled[strata[order[from + k]]] / rows[strata[order[from + k]]]);
    }

    private int sampled(int from, int to) {
        int count = 0;
        for (int k = from; k < to; k++) {
            count += cohort.isSampled(order[k]) ? 1 : 0;
        }
        return count;
    }

    private boolean isEdge(int k) {
        return values[order[k - 1]] < values[order[k]];
    }

    private boolean isNatural(int k) {
        int next = Stats.firstAtLeast(natural, Math.nextUp(values[order[k - 1]]));
        return next < natural.length && natural[next] <= values[order[k]];
    }
}
