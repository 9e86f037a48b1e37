package org.limen.inference.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.table.Encoding;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.inference.design.Cohort;
import org.limen.inference.grpc.InferenceDefaults;
import org.limen.support.Limits;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Direction;
import org.limen.v1.Range;
import org.limen.v1.Roles;
import org.limen.v1.Sampling;
import org.limen.v1.Strategy;

/** The table with its roles checked. Errors are raised here, where rows still have the caller's numbers. */
final class Study {
    private static final int MOST_POINTS = 6_000;

    final Frame frame;
    final Roles roles;
    final Selection selection;
    final List<Variable> markers;
    private final AnalysisOptions options;
    private final List<Variable> covariates;
    private final List<Variable> strata;
    private final Variable outcome;
    private final @Nullable Variable time;
    private final @Nullable Variable weight;
    private final @Nullable Variable fold;
    private final int @Nullable [] clusters;

    Study(Frame frame, Roles roles, AnalysisOptions options) {
        this.frame = frame;
        this.roles = roles;
        this.options = options;
        markers = frame.getAll(roles.getMarkersCount() == 0 ? List.of("") : roles.getMarkersList(), "roles.markers");
        outcome = frame.get(roles.getOutcome(), "roles.outcome");
        covariates = frame.getAll(roles.getCovariatesList(), "roles.covariates");
        strata = frame.getAll(options.getSamplingStrataList(), "options.sampling_strata");
        time = frame.optional(roles.getTime(), "roles.time");
        weight = frame.optional(roles.getWeight(), "roles.weight");
        fold = frame.optional(roles.getFold(), "roles.fold");
        selection = Selection.of(frame, options);
        int[] used = IntStream.concat(Arrays.stream(selection.analyzed()), Arrays.stream(selection.reference()))
                .sorted()
                .toArray();
        Variable cluster = frame.optional(roles.getCluster(), "roles.cluster");
        clusters = cluster == null
                ? null
                : cluster.requireComplete(used, "cluster").codes();
        checkOutcome(used);
        checkCovariates(used);
        checkWeights(used);
        checkFolds(used);
    }

    /** Refuses an analysis whose influence functions or results would not fit. */
    void admit(Limits limits, int parallelism) {
        long thresholds = Math.max(options.getThresholdsCount(), options.getGridSize()) + 1L;
        long curves = (long) options.getEstimatorsCount() * Math.max(1, options.getHorizonsCount());
        Limits.atMost(
                "options",
                (thresholds + options.getInference().getInterpolateAtCount())
                        * curves
                        * markers.size()
                        * selection.groups().size(),
                MOST_POINTS,
                "results (thresholds × estimators × horizons × markers × groups)");
        long rows = Math.max(
                frame.rows(),
                clusters == null
                        ? 0
                        : (long) Rows.levels(clusters) * selection.groups().size());
        int columns = Math.max(
                frame.variables().size(),
                Encoding.width(covariates.stream()
                                .map(variable -> variable.pick(selection.analyzed()))
                                .toList())
                        + 4);
        long kept = thresholds
                * (curves * Math.min(3, options.getRepeats())
                        + (options.getContrastsCount() > 0 ? 2 : 0)
                        + (options.getStrategy() == Strategy.STRATEGY_PER_THRESHOLD ? 0 : 4));
        long intervals = (long) options.getTimeIntervals() + options.getHorizonsCount();
        long moving = parallelism
                * (columns + 2 * intervals + Job.batchSize(thresholds, frame.rows(), parallelism) * (2 + 3 * curves));
        limits.admit(
                rows,
                columns,
                (kept + moving) / 4 + 2 * intervals,
                InferenceDefaults.bandBytes(thresholds) + 16 * thresholds * options.getBootstrapReplicates());
    }

    /** +1, or −1 when the marker is negated for the direction "below". */
    double sign() {
        return options.getInference().getDirection() == Direction.DIRECTION_BELOW ? -1 : 1;
    }

    Cohort cohort(Selection.Group group, Variable marker) {
        int[] rows = group.rows();
        String name = Stream.of(
                        group.label().isEmpty() ? "" : "group " + Text.quote(group.label()),
                        markers.size() == 1 ? "" : "marker " + Text.quote(marker.name()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        double sign = sign();
        Cohort cohort = cohort(
                name,
                "group " + group.label(),
                rows,
                Rows.compute(rows.length, i -> sign * marker.values()[rows[i]] + 0.0),
                weight != null);
        if (cohort.sampledRows().length < 2) {
            throw InvalidInput.column(
                    InvalidInput.Reason.NO_ROWS,
                    marker.name(),
                    cohort.about(
                            "fewer than two rows have a marker. Filter out an arm that has none, or make it the reference"));
        }
        return cohort;
    }

    /** The reference arm, with a constant in place of the marker. Weights that only undo marker sampling do not apply to it. */
    Cohort reference(Selection.Group group) {
        int[] rows = group.reference();
        boolean shared = rows.length == selection.reference().length;
        return cohort(
                shared ? "reference arm" : "reference arm of group " + Text.quote(group.label()),
                shared ? "reference" : "reference " + group.label(),
                rows,
                new double[rows.length],
                weightsDescribeCohort());
    }

    private boolean weightsDescribeCohort() {
        return weight != null
                && markers.stream()
                        .allMatch(marker -> Arrays.stream(selection.analyzed()).noneMatch(marker::isMissing));
    }

    private Cohort cohort(String name, String source, int[] rows, double[] marker, boolean weighted) {
        Range range = options.getInference().getOutcomeRange();
        double[] scaled = Rows.compute(
                rows.length, i -> (outcome.values()[rows[i]] - range.getLow()) / (range.getHigh() - range.getLow()));
        UnaryOperator<List<Variable>> pick = variables -> rows.length == frame.rows()
                ? variables
                : variables.stream().map(variable -> variable.pick(rows)).toList();
        return new Cohort(
                name,
                clusters == null ? source : "clusters",
                marker,
                scaled,
                time == null ? new double[0] : Rows.pick(time.values(), rows),
                weight == null || !weighted ? new double[0] : Rows.pick(weight.values(), rows),
                pick.apply(covariates),
                pick.apply(strata),
                clusters == null ? Rows.all(rows.length) : Rows.pick(clusters, rows),
                clusters == null ? rows.length : Rows.levels(clusters),
                clusters != null,
                fold == null ? new int[0] : fold.pick(rows).codes());
    }

    private void checkOutcome(int[] used) {
        Range range = options.getInference().getOutcomeRange();
        if (time == null) {
            outcome.require(
                    used,
                    "outcome",
                    y -> y >= range.getLow() && y <= range.getHigh(),
                    "from " + Text.number(range.getLow()) + " to " + Text.number(range.getHigh())
                            + " (options.inference.outcome_range sets other bounds)");
        } else {
            time.requireComplete(used, "time").require(used, "time", t -> t >= 0, "0 or more");
            outcome.requireComplete(used, "event indicator")
                    .require(used, "event indicator", y -> y == 0 || y == 1, "0 or 1");
        }
        if (Arrays.stream(selection.analyzed()).allMatch(outcome::isMissing)) {
            throw InvalidInput.column(InvalidInput.Reason.NO_ROWS, outcome.name(), "the outcome is blank in every row");
        }
        for (Variable marker : markers) {
            marker.numbers("marker");
            if (marker.name().equals(outcome.name())) {
                throw InvalidInput.column(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        marker.name(),
                        "it cannot be both the marker and the outcome");
            }
        }
    }

    private void checkCovariates(int[] used) {
        Map<String, List<Variable>> afterBaseline = new LinkedHashMap<>();
        afterBaseline.put("outcome", List.of(outcome));
        afterBaseline.put("marker", markers);
        afterBaseline.put("follow-up time", time == null ? List.of() : List.of(time));
        for (Variable covariate : covariates) {
            Encoding.refuseIdLike(covariate.labels() == null ? covariate : covariate.pick(used));
            afterBaseline.forEach((role, variables) -> {
                for (Variable variable : variables) {
                    boolean copy = covariate.labels() == null
                            && Arrays.stream(used)
                                    .allMatch(i ->
                                            variable.isMissing(i) || covariate.values()[i] == variable.values()[i]);
                    if (variable.name().equals(covariate.name())
                            || (copy && Stats.hasMoreValuesThan(Rows.pick(covariate.values(), used), 1))) {
                        throw InvalidInput.column(
                                InvalidInput.Reason.CONFLICTING_OPTIONS,
                                covariate.name(),
                                "it is listed as a covariate, but it is the " + role
                                        + (variable.name().equals(covariate.name()) ? "" : " under another name")
                                        + ". Covariates must be known at baseline");
                    }
                }
            });
        }
    }

    private void checkWeights(int[] used) {
        if (weight == null) {
            return;
        }
        int[] rows = selection.analyzed();
        weight.require(used, "weight", w -> w >= 0, "0 or more");
        if (options.getSampling() == Sampling.SAMPLING_EFFICIENT) {
            weight.requireComplete(rows, "weight, which efficient sampling needs on every row,")
                    .require(rows, "weight", w -> w >= 1 && w <= 1e9, "1 / π, so at least 1, for efficient sampling");
        }
        markers.forEach(marker -> weight.requireComplete(
                Arrays.stream(rows).filter(i -> !marker.isMissing(i)).toArray(), "weight of a row with a marker"));
        if (weightsDescribeCohort()) {
            weight.requireComplete(selection.reference(), "weight");
        }
    }

    private void checkFolds(int[] used) {
        if (fold == null) {
            return;
        }
        InvalidInput.requireCount(
                "roles.fold (the number of folds)",
                Rows.levels(fold.requireComplete(used, "fold").pick(used).codes()),
                1,
                Folds.MOST);
        Map<Integer, Double> foldOfCluster = new HashMap<>();
        for (int k = 0; clusters != null && k < used.length; k++) {
            double own = fold.values()[used[k]];
            if (foldOfCluster.computeIfAbsent(clusters[used[k]], cluster -> own) != own) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        fold.name(),
                        used[k],
                        "its cluster lies in another fold too; a cluster must stay in one");
            }
        }
    }
}
