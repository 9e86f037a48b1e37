package org.limen.inference.estimand.marker;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Stats;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Key;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Direction;

/**
 * An interval of the marker, as the caller would write it.
 *
 * @param last whether it holds {@code to} as well
 */
public record MarkerBin(double from, double to, boolean last) implements Key {
    @Override
    public double place() {
        return from;
    }

    @Override
    public boolean hasDetails() {
        return true;
    }

    public boolean holds(double value) {
        return value >= from && (last || value < to);
    }

    /** A bin is in doubt if a threshold at either of its ends would be. */
    @Override
    public DoubleStream markerValues() {
        return last ? DoubleStream.of(from) : DoubleStream.of(from, to);
    }

    /** Weighted quantiles. One that falls in a large tie goes to its nearer end, and the later bins share what is left. */
    public static double[] edges(List<Weighting> cohorts, Direction direction, int count) {
        double[] marker = markers(cohorts, direction);
        Distribution distribution = new Distribution(
                marker,
                cohorts.stream()
                        .flatMapToDouble(cohort -> Arrays.stream(cohort.weights()))
                        .toArray());
        double[] levels = Stats.distinct(marker);
        DoubleStream.Builder edges = DoubleStream.builder();
        int level = 0;
        double done = 0;
        int binsDone = 0;
        for (int k = 1; k < count && level + 1 < levels.length; k++) {
            double wanted = done + (1 - done) * (k - binsDone) / (count - binsDone);
            int next = Stats.firstAtLeast(levels, distribution.quantile(wanted));
            IntToDoubleFunction below = at -> 1 - distribution.shareAtLeast(levels[at]);
            boolean tied = next + 1 < levels.length
                    && below.applyAsDouble(next + 1) - below.applyAsDouble(next) > 0.25 / count;
            boolean nearerAbove = tied && below.applyAsDouble(next + 1) - wanted < wanted - below.applyAsDouble(next);
            level = Math.max(level + 1, nearerAbove ? next + 1 : next);
            edges.add(levels[level]);
            if (tied || level != next) {
                done = below.applyAsDouble(level);
                binsDone = k;
            }
        }
        return edges.build().toArray();
    }

    /** The bins that increasing {@code edges} divide. The outer ones end at the markers' extremes. */
    public static List<MarkerBin> between(double[] edges, Weighting cohort, Direction direction) {
        DoubleSummaryStatistics range = DoubleStream.concat(
                        Arrays.stream(markers(List.of(cohort), direction)), Arrays.stream(edges))
                .summaryStatistics();
        return IntStream.rangeClosed(0, edges.length)
                .mapToObj(k -> new MarkerBin(
                        k == 0 ? range.getMin() : edges[k - 1],
                        k == edges.length ? range.getMax() : edges[k],
                        k == edges.length))
                .toList();
    }

    /** The same rows with a marker of 1 in this bin and 0 outside it, so that being in it is reaching 1. */
    public Weighting indicator(Weighting weighting, Direction direction) {
        Cohort cohort = weighting.cohort().withMarker(oriented -> {
            double value = direction.orient(oriented);
            return Double.isNaN(value) ? Double.NaN : holds(value) ? 1 : 0;
        });
        return new Weighting(
                cohort,
                weighting.sampled(),
                cohort.pick(weighting.sampled()),
                weighting.weights(),
                weighting.twoPhase());
    }

    private static double[] markers(List<Weighting> cohorts, Direction direction) {
        return cohorts.stream()
                .flatMapToDouble(cohort -> Arrays.stream(cohort.sample().marker()))
                .map(direction::orient)
                .toArray();
    }
}
