package org.limen.targeting.grpc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.numeric.Weights;
import org.limen.core.survival.Ending;
import org.limen.core.survival.FollowUp;
import org.limen.core.table.Variable;
import org.limen.support.Limits;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.targeting.tmle.BoundedOutcome;
import org.limen.targeting.tmle.CensoredOutcome;
import org.limen.targeting.tmle.Data;
import org.limen.targeting.tmle.OutcomeModel;
import org.limen.targeting.tmle.SamplingDesign;
import org.limen.targeting.tmle.Truncation;
import org.limen.targeting.tmle.TwoPhaseDesign;
import org.limen.targeting.tmle.WeightedMean;
import org.limen.v1.AlongWeight;
import org.limen.v1.Observations;
import org.limen.v1.OutcomePredictions;
import org.limen.v1.TwoPhase;
import org.limen.v1.Vector;

/** The checked part of a request that all its thresholds share. */
final class TargetingInput {
    final Data data;
    final SamplingDesign design;
    final Truncation truncation;
    private final OutcomePredictions predictions;
    private final boolean complete;
    private @Nullable OutcomeModel outcomeModel;

    TargetingInput(
            Observations observations,
            OutcomePredictions predictions,
            int thresholds,
            @Nullable Double truncate,
            Limits limits) {
        int n = observations.getMarkerCount();
        if (n == 0) {
            throw InvalidInput.field(InvalidInput.Reason.NO_ROWS, "observations.marker", "there are no rows");
        }
        if (thresholds == 0) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, "thresholds", "give at least one");
        }
        InvalidInput.requireAtMost("thresholds", thresholds, 3 * Limits.MAX_THRESHOLDS, "entries");
        limits.admit(
                Math.max(n, observations.getTwoPhase().getProbabilityCount()),
                4,
                2L * (predictions.getEventHazardsCount() + predictions.getCompetingHazardsCount()),
                0);
        this.predictions = predictions;
        data = data(observations, n);
        complete = observations.getMissingOutcomeRowsCount() == 0;
        design = design(observations, n);
        truncation = new Truncation(
                truncate == null ? Double.NaN : InvalidInput.requireRange("truncate", truncate, 0, 0.5), n);
    }

    /** Q and G, or the hazards. They are read on first use, since only the srTMLE needs them. */
    OutcomeModel outcomeModel() {
        if (outcomeModel == null) {
            outcomeModel = outcomeModel(predictions, "predictions.");
        }
        return outcomeModel;
    }

    WeightedMean weightedMean(AlongWeight entry, String field) {
        double[] alpha = Vectors.within(entry.getWeightList(), field + "weight", data.rows(), 0, 1e9);
        OutcomePredictions other = entry.getElsewhere();
        return new WeightedMean(
                alpha,
                outcomeModel(),
                !entry.hasElsewhere()
                        ? outcomeModel()
                        : outcomeModel(
                                predictions.toBuilder()
                                        .clearOutcomeRegression()
                                        .addAllOutcomeRegression(other.getOutcomeRegressionList())
                                        .clearEventHazards()
                                        .addAllEventHazards(other.getEventHazardsList())
                                        .clearCompetingHazards()
                                        .addAllCompetingHazards(other.getCompetingHazardsList())
                                        .build(),
                                field + "elsewhere."));
    }

    /** H on every cohort row; empty if π is not to be targeted. */
    double[] projection(List<Double> given, String field) {
        if (given.isEmpty()) {
            return new double[0];
        }
        if (design instanceof TwoPhaseDesign cohort) {
            return Vectors.within(given, field, cohort.probability().length, -1e30, 1e30);
        }
        throw InvalidInput.field(InvalidInput.Reason.CONFLICTING_OPTIONS, field, "it needs observations.two_phase");
    }

    private OutcomeModel outcomeModel(OutcomePredictions given, String field) {
        return data.isTimeToEvent()
                ? censoredOutcome(given, field)
                : boundedOutcome(
                        given.getOutcomeRegressionList(),
                        field + "outcome_regression",
                        given.getObservationProbabilityList(),
                        field + "observation_probability");
    }

    OutcomeModel boundedOutcome(
            List<Double> regression, String regressionField, List<Double> observed, String observedField) {
        int n = data.rows();
        return new BoundedOutcome(
                data.outcome(),
                Vectors.probabilities(regression, regressionField, n),
                complete && observed.isEmpty() ? Rows.filled(n, 1) : Vectors.probabilities(observed, observedField, n),
                truncation.floor());
    }

    /** The same for every marker of one cohort, so that their estimates can be compared. */
    String digest() {
        return Tables.digest(
                List.of(Variable.numeric("outcome", data.outcome()), Variable.numeric("time", data.time())));
    }

    private OutcomeModel censoredOutcome(OutcomePredictions given, String field) {
        double[] grid = FollowUp.checkedGrid(
                Vectors.finite(given.getTimeGridList(), "predictions.time_grid"), "predictions.time_grid");
        if (Arrays.stream(grid).noneMatch(time -> time == data.horizon())) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "observations.horizon",
                    "it must be one of predictions.time_grid");
        }
        return new CensoredOutcome(
                data,
                design.weights(),
                grid,
                new CensoredOutcome.Hazards(
                        hazards(given.getEventHazardsList(), field + "event_hazards", grid.length),
                        hazards(
                                given.getCompetingHazardsList(),
                                field + "competing_hazards",
                                given.getCompetingHazardsCount() > 0
                                                || Arrays.stream(data.outcome()).anyMatch(y -> y == Ending.COMPETING)
                                        ? grid.length
                                        : 0),
                        hazards(given.getCensoringHazardsList(), field + "censoring_hazards", grid.length)),
                truncation.floor());
    }

    private double[][] hazards(List<Vector> vectors, String field, int intervals) {
        Vectors.requireLength(field, vectors.size(), intervals);
        return IntStream.range(0, intervals)
                .mapToObj(
                        k -> Vectors.probabilities(vectors.get(k).getValuesList(), field + "[" + k + "]", data.rows()))
                .toArray(double[][]::new);
    }

    private static Data data(Observations observations, int n) {
        double[] marker = Vectors.finite(observations.getMarkerList(), "observations.marker");
        Vectors.requireLength("observations.outcome", observations.getOutcomeCount(), n);
        int[] missing =
                Vectors.indexes(observations.getMissingOutcomeRowsList(), "observations.missing_outcome_rows", n);
        double[] given = Vectors.array(observations.getOutcomeList());
        Rows.scatter(new double[missing.length], missing, given);
        double[] outcome = Vectors.probabilities(Vectors.list(given), "observations.outcome", n);
        Rows.scatter(Rows.filled(missing.length, Double.NaN), missing, outcome);
        if (observations.getTimeCount() + observations.getCompetingRowsCount() == 0 && !observations.hasHorizon()) {
            return new Data(marker, outcome, new double[0], 0);
        }
        double[] time = Vectors.within(observations.getTimeList(), "observations.time", n, 0, Vectors.LARGEST);
        if (!observations.hasHorizon()) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, "observations.horizon", "times need a horizon");
        }
        for (int i = 0; i < n; i++) {
            if (outcome[i] != 0 && outcome[i] != 1) {
                throw InvalidInput.element(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "observations.outcome",
                        i,
                        "with times, the event indicator must be 0 or 1");
            }
        }
        for (int i : Vectors.indexes(observations.getCompetingRowsList(), "observations.competing_rows", n)) {
            if (outcome[i] == Ending.EVENT) {
                throw InvalidInput.element(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "observations.outcome",
                        i,
                        "it must be 0 in a competing row");
            }
            outcome[i] = Ending.COMPETING;
        }
        return new Data(
                marker,
                outcome,
                time,
                InvalidInput.requireRange("observations.horizon", observations.getHorizon(), 0, Vectors.LARGEST));
    }

    private static SamplingDesign design(Observations observations, int n) {
        if (!observations.hasTwoPhase()) {
            return new SamplingDesign.Given(weights(observations.getWeightsList(), "observations.weights", n));
        }
        if (observations.getWeightsCount() > 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "observations.weights",
                    "two_phase already sets the weights");
        }
        TwoPhase cohort = observations.getTwoPhase();
        String field = "observations.two_phase.";
        int size = cohort.getProbabilityCount();
        Vectors.requireLength(field + "sampled_rows", cohort.getSampledRowsCount(), n);
        int[] sampled = Vectors.indexes(cohort.getSampledRowsList(), field + "sampled_rows", size);
        for (int s = 1; s < n; s++) {
            if (sampled[s] <= sampled[s - 1]) {
                throw InvalidInput.element(
                        InvalidInput.Reason.OUT_OF_RANGE, field + "sampled_rows", s, "the rows must increase");
            }
        }
        if (cohort.getStrataCount() > 0) {
            Vectors.requireLength(field + "strata", cohort.getStrataCount(), size);
        }
        int[] strata = Vectors.indexes(cohort.getStrataList(), field + "strata", size);
        double[] cohortWeights = weights(cohort.getCohortWeightsList(), field + "cohort_weights", size);
        if (Stats.sum(Rows.pick(cohortWeights, sampled)) == 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE, field + "cohort_weights", "every sampled row has weight 0");
        }
        boolean[] represented = new boolean[Rows.levels(strata)];
        Arrays.stream(sampled).filter(i -> strata.length > 0).forEach(i -> represented[strata[i]] = true);
        for (int i = 0; i < strata.length; i++) {
            if (cohortWeights[i] > 0 && !represented[strata[i]]) {
                throw InvalidInput.element(
                        InvalidInput.Reason.EMPTY_STRATUM,
                        field + "strata",
                        i,
                        "nobody in stratum " + strata[i] + " was sampled");
            }
        }
        return new TwoPhaseDesign(
                sampled,
                Vectors.within(cohort.getProbabilityList(), field + "probability", size, Logistic.MARGIN, 1),
                strata,
                cohortWeights);
    }

    private static double[] weights(List<Double> given, String field, int n) {
        return given.isEmpty()
                ? Rows.filled(n, 1)
                : Weights.normalized(Vectors.within(given, field, n, 0, Vectors.LARGEST), field);
    }
}
