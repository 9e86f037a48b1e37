package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Standing;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.inference.design.Balance;
import org.limen.inference.design.Grids;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.RiskEstimate;
import org.limen.support.ChunkedVectors;
import org.limen.support.Enums;
import org.limen.support.Vectors;
import org.limen.v1.Estimator;
import org.limen.v1.FitReport;
import org.limen.v1.LearnerOptions;
import org.limen.v1.NuisanceKind;
import org.limen.v1.OutcomePredictions;
import org.limen.v1.Strategy;
import org.limen.v1.Support;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.ThresholdPredictions;

/** Steps 1 to 7 for one cohort and one split into folds, with batches of thresholds side by side. */
final class SplitRun {
    /** A pooling strategy learns Q_v from the Q* of this many thresholds. */
    private static final int ANCHORS = 8;

    final List<FitReport> sharedFits = new ArrayList<>();
    final double[] timeGrid;
    /** The threshold nearest the marker's median. */
    final double middleThreshold;
    /** g_v there; empty if no estimator needs g_v. */
    double[] middleProbability = new double[0];

    private final Job job;
    private final SamplingPlan plan;
    private final double[] thresholds;
    private final double sign;
    private final Balance balance;
    private final double share;
    private final Strategy strategy;
    private final FitCall fits;
    private final TargetCall targeting;

    /** The fitted nuisances of some thresholds, in their order. {@code sequential} has an answer for each horizon. */
    private record Nuisances(
            double[] thresholds,
            FitCall.Answer above,
            FitCall.Answer observedAbove,
            FitCall.Answer outcomeAbove,
            List<FitCall.Answer> sequential) {}

    /**
     * @param thresholds on the scale of the cohort's marker, increasing
     * @param sign turns them into the caller's
     * @param share this run's part of the planned progress
     */
    SplitRun(Job job, SamplingPlan plan, double[] thresholds, double sign, Balance balance, double share) {
        this.job = job;
        this.plan = plan;
        this.thresholds = thresholds;
        this.sign = sign;
        this.balance = balance;
        this.share = share;
        strategy = thresholds.length == 1 && Arrays.stream(plan.sample.marker()).allMatch(a -> a >= thresholds[0])
                ? Strategy.STRATEGY_PER_THRESHOLD
                : job.options.getStrategy();
        Distribution marker = new Distribution(plan.sample.marker(), plan.weights);
        middleThreshold = Arrays.stream(thresholds)
                .boxed()
                .min(Comparator.comparingDouble(v -> Math.abs(marker.shareAtLeast(v) - 0.5)))
                .orElseThrow();
        timeGrid = plan.sample.isTimeToEvent()
                ? Grids.times(plan.sample, job.horizons(), job.options.getTimeIntervals())
                : new double[0];
        fits = plan.fitCall();
        targeting = new TargetCall(
                job, plan, wants(Estimator.ESTIMATOR_SRTMLE) ? fitOutcome() : OutcomePredictions.getDefaultInstance());
    }

    /** The cells, by threshold within each horizon and estimator. */
    List<Cell> run() {
        int rows = plan.cohort.rows();
        if (strategy == Strategy.STRATEGY_PER_THRESHOLD) {
            return sorted(job.inBatches(
                    thresholds.length,
                    rows,
                    batch -> target(fit(Rows.pick(thresholds, batch)), Rows.all(batch.length))));
        }
        Nuisances pooled = fit(thresholds);
        return sorted(job.inBatches(thresholds.length, rows, batch -> target(pooled, batch)));
    }

    private static List<Cell> sorted(List<Cell> cells) {
        return cells.stream()
                .sorted(Comparator.comparingInt(Cell::horizon)
                        .thenComparing(Cell::estimator)
                        .thenComparingDouble(cell -> cell.estimate().threshold()))
                .toList();
    }

    private OutcomePredictions fitOutcome() {
        OutcomePredictions.Builder predictions = OutcomePredictions.newBuilder();
        boolean timed = timeGrid.length > 0;
        boolean complete = !timed && Arrays.stream(plan.sample.outcome()).noneMatch(Double::isNaN);
        FitCall.Answer outcome = fits.fit(
                job.outcomeLearner(),
                Strategy.STRATEGY_PER_THRESHOLD,
                List.of(FitCall.nuisance(
                        timed ? NuisanceKind.NUISANCE_KIND_EVENT_HAZARD : NuisanceKind.NUISANCE_KIND_OUTCOME)),
                job.begin("outcome regression", 0.1 * share),
                timeGrid);
        FitCall.Answer observed = complete
                ? FitCall.Answer.NONE
                : fits.fit(
                        job.propensityLearner(),
                        timed ? NuisanceKind.NUISANCE_KIND_CENSORING_HAZARD : NuisanceKind.NUISANCE_KIND_OBSERVATION,
                        timeGrid);
        sharedFits.addAll(outcome.fitted(0));
        sharedFits.addAll(observed.fitted(0));
        for (int k = 0; k < timeGrid.length; k++) {
            predictions
                    .addTimeGrid(timeGrid[k])
                    .addEventHazards(Vectors.message(outcome.vectors().get(0, k)))
                    .addCensoringHazards(Vectors.message(observed.vectors().get(0, k)));
        }
        if (!timed) {
            Vectors.add(outcome.vectors().get(0), predictions::addOutcomeRegression);
            Vectors.add(observed.vectors().get(0), predictions::addObservationProbability);
        }
        return predictions.build();
    }

    /** g_v; then steps 1 to 3, and step 4's regression of Q*. */
    private Nuisances fit(double[] batch) {
        boolean sequential = wants(Estimator.ESTIMATOR_SRTMLE);
        boolean binary = wants(Estimator.ESTIMATOR_BINTMLE);
        double part = share * batch.length / thresholds.length;
        FitCall.Answer above = fit(
                sequential || binary,
                job.propensityLearner(),
                NuisanceKind.NUISANCE_KIND_ABOVE,
                batch,
                job.begin("probability of reaching each threshold", 0.3 * part));
        // Each horizon's Q_v, and each of the binTMLE's two regressions, has an equal part.
        int parts = (sequential ? job.horizons().length : 0) + (binary ? 2 : 0);
        Supplier<DoubleConsumer> progress =
                () -> job.begin("risk above each threshold", 0.5 * part / Math.max(1, parts));
        int[] anchors = Rows.spread(batch.length, strategy == Strategy.STRATEGY_PER_THRESHOLD ? batch.length : ANCHORS);
        List<FitCall.Answer> regressions = new ArrayList<>();
        for (double horizon : sequential ? job.horizons() : new double[0]) {
            ChunkedVectors targeted = targeting.fluctuate(
                    Arrays.stream(anchors)
                            .mapToObj(
                                    j -> entry(batch[j], above.vectors().get(j)).build())
                            .toList(),
                    horizon);
            regressions.add(fits.fit(
                    job.outcomeLearner(),
                    strategy,
                    IntStream.range(0, batch.length)
                            .mapToObj(j -> FitCall.nuisance(
                                    NuisanceKind.NUISANCE_KIND_SEQUENTIAL,
                                    batch[j],
                                    targeted.get(Arrays.binarySearch(anchors, j))))
                            .toList(),
                    progress.get()));
        }
        return new Nuisances(
                batch,
                above,
                fit(
                        binary,
                        job.propensityLearner(),
                        NuisanceKind.NUISANCE_KIND_OBSERVATION_ABOVE,
                        batch,
                        progress.get()),
                fit(binary, job.outcomeLearner(), NuisanceKind.NUISANCE_KIND_OUTCOME_ABOVE, batch, progress.get()),
                regressions);
    }

    private FitCall.Answer fit(
            boolean needed, LearnerOptions learner, NuisanceKind kind, double[] batch, DoubleConsumer progress) {
        return needed
                ? fits.fit(
                        learner,
                        strategy,
                        Arrays.stream(batch)
                                .mapToObj(v -> FitCall.nuisance(kind, v))
                                .toList(),
                        progress)
                : FitCall.Answer.NONE;
    }

    /** Steps 5 to 7 at some positions of {@code fitted}. */
    private List<Cell> target(Nuisances fitted, int[] positions) {
        List<Cell> cells = new ArrayList<>();
        double[] horizons = job.horizons();
        for (int h = 0; h < horizons.length; h++) {
            List<ThresholdPredictions> entries = new ArrayList<>();
            List<List<FitReport>> reports = new ArrayList<>();
            for (int j : positions) {
                for (Estimator estimator : job.options.getEstimatorsList()) {
                    FitCall.Answer above =
                            estimator == Estimator.ESTIMATOR_UNADJUSTED ? FitCall.Answer.NONE : fitted.above();
                    FitCall.Answer observed =
                            estimator == Estimator.ESTIMATOR_BINTMLE ? fitted.observedAbove() : FitCall.Answer.NONE;
                    FitCall.Answer regression = estimator == Estimator.ESTIMATOR_SRTMLE
                            ? fitted.sequential().get(h)
                            : estimator == Estimator.ESTIMATOR_BINTMLE ? fitted.outcomeAbove() : FitCall.Answer.NONE;
                    ThresholdPredictions.Builder entry = entry(
                                    fitted.thresholds()[j], above.vectors().get(j))
                            .setEstimator(estimator);
                    Vectors.add(regression.vectors().get(j), entry::addThresholdRegression);
                    Vectors.add(observed.vectors().get(j), entry::addObservationProbabilityAbove);
                    entries.add(entry.build());
                    reports.add(Stream.of(above, observed, regression)
                            .flatMap(answer -> answer.fitted(j).stream())
                            .toList());
                }
                if (fitted.thresholds()[j] == middleThreshold) {
                    middleProbability = fitted.above().vectors().get(j);
                }
            }
            List<TargetCall.Answer> answers = targeting.target(entries, horizons[h]);
            for (int e = 0; e < entries.size(); e++) {
                cells.add(cell(h, entries.get(e), answers.get(e), reports.get(e)));
            }
        }
        // Targeting also stands for the stages that the chosen estimators skip.
        double rest = wants(Estimator.ESTIMATOR_SRTMLE) ? 0.1 : wants(Estimator.ESTIMATOR_BINTMLE) ? 0.2 : 1;
        job.advance(rest * share * positions.length / thresholds.length, "targeting");
        return cells;
    }

    private Cell cell(int horizon, ThresholdPredictions entry, TargetCall.Answer answer, List<FitReport> reports) {
        TargetedEstimate targeted = answer.estimate();
        Support support = targeted.getSupport();
        double span = job.confidence.high() - job.confidence.low();
        Influence influence = answer.influence().length == 0 ? Influence.NONE : plan.contributions(answer.influence());
        Standing standing = Enums.toPlain(targeted.getStatus(), Standing.class);
        // With all the rows above v in one cluster, their contributions cancel.
        if (standing.hasInfluence() && influence.standardError() < 1e-6 * targeted.getStandardError()) {
            standing = Standing.NO_VARIATION;
        }
        RiskEstimate estimate = new RiskEstimate(
                sign * entry.getThreshold() + 0.0,
                standing,
                targeted.hasEstimate() ? job.confidence.low() + span * targeted.getEstimate() : Double.NaN,
                span == 1 ? influence : influence.times(span),
                support.getEffectiveSampleSize(),
                support.getEventsAbove());
        double[] marker = plan.sample.marker();
        double[] differences = balance.differences(i -> marker[i] < entry.getThreshold()
                ? 0
                : entry.getProbabilityAboveCount() == 0
                        ? 1
                        : 1 / Math.max(support.getFloor(), entry.getProbabilityAbove(i)));
        return new Cell(horizon, entry.getEstimator(), estimate, support, differences, reports);
    }

    private static ThresholdPredictions.Builder entry(double threshold, double[] probabilityAbove) {
        ThresholdPredictions.Builder entry = ThresholdPredictions.newBuilder().setThreshold(threshold);
        Vectors.add(probabilityAbove, entry::addProbabilityAbove);
        return entry;
    }

    private boolean wants(Estimator estimator) {
        return job.options.getEstimatorsList().contains(estimator);
    }
}
