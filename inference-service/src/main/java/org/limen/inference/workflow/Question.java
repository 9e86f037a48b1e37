package org.limen.inference.workflow;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.bins.MarkerBin;
import org.limen.inference.estimand.threshold.Grids;
import org.limen.inference.estimand.threshold.MarkerLevels;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveQuestions;
import org.limen.inference.study.Direction;

/**
 * What is asked of a study, with every default filled in.
 *
 * @param summarizesLevels whether factors of many levels enter the regressions as {@link LevelSummaries}
 * @param folds ignored where the caller gives folds
 * @param timeIntervals about how many the hazards use
 * @param commonPopulation whether every group is averaged over the covariates of all
 * @param versusThreshold the threshold that the others are compared with
 * @param bootstrap the number of replicates of Donovan's bootstrap
 */
public record Question(
        Thresholds thresholds,
        Optional<Bins> bins,
        List<Estimator> estimators,
        Strategy strategy,
        boolean summarizesLevels,
        int folds,
        int repeats,
        int timeIntervals,
        List<Baseline> contrasts,
        boolean commonPopulation,
        OptionalDouble versusThreshold,
        OptionalInt bootstrap,
        List<Double> efficacyTargets,
        CurveQuestions ofCurves,
        Confidence confidence) {
    /** Where a curve is estimated. */
    public sealed interface Thresholds {
        /** {@linkplain Direction#orient Oriented}, for cohorts that share them. */
        double[] on(List<Weighting> cohorts, Direction direction);
    }

    /** The caller's own thresholds. */
    public record Given(double[] values) implements Thresholds {
        @Override
        public double[] on(List<Weighting> cohorts, Direction direction) {
            return Arrays.stream(values).map(direction::orient).toArray();
        }
    }

    /** Quantiles of the marker. */
    public record Grid(int size) implements Thresholds {
        @Override
        public double[] on(List<Weighting> cohorts, Direction direction) {
            Function<Function<Weighting, double[]>, double[]> joined = part -> cohorts.stream()
                    .flatMapToDouble(cohort -> Arrays.stream(part.apply(cohort)))
                    .toArray();
            return Grids.thresholds(
                    joined.apply(cohort -> cohort.sample().marker()),
                    joined.apply(Weighting::weights),
                    joined.apply(Weighting::caseMarkers).length,
                    size);
        }
    }

    /** Intervals of the marker: between the caller's increasing {@code edges} or, if there are none, of equal weight. */
    public record Bins(int count, double[] edges) {}

    /** What a curve can be compared with. */
    public enum Baseline {
        OVERALL,
        ESTIMATORS,
        GROUPS,
        THRESHOLD,
        REFERENCE
    }

    public boolean compares(Baseline baseline) {
        return contrasts.contains(baseline);
    }

    /** One cohort's bins; {@code sharing} are all the cohorts that get the same edges. */
    List<MarkerBin> binsOn(Weighting cohort, List<Weighting> sharing, Direction direction) {
        return bins.map(asked -> MarkerBin.between(
                        asked.edges().length > 0 ? asked.edges() : MarkerBin.edges(sharing, direction, asked.count()),
                        cohort,
                        direction))
                .orElse(List.of());
    }

    public boolean needs(NuisanceKind kind) {
        return estimators.stream().anyMatch(estimator -> estimator.nuisances().contains(kind));
    }

    /**
     * Oriented and increasing, with the one that the others are compared with. Where the curve is to be read beside a tie, the
     * values that end that stretch are estimated too, since a line across the jump could be far off.
     */
    double[] thresholdsOn(List<Weighting> cohorts, Direction direction) {
        double[] asked = Stats.distinct(DoubleStream.concat(
                        Arrays.stream(thresholds.on(cohorts, direction)),
                        versusThreshold.stream().map(direction::orient))
                .toArray());
        double[] read = ofCurves.interpolateAt();
        return read.length == 0
                ? asked
                : Stats.distinct(DoubleStream.concat(
                                Arrays.stream(asked),
                                cohorts.stream()
                                        .flatMapToDouble(
                                                cohort -> new MarkerLevels(cohort, direction).lackedBy(asked, read)))
                        .toArray());
    }
}
