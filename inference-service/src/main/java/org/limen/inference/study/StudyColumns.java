package org.limen.inference.study;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.survival.Ending;
import org.limen.core.table.Encoding;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/** The columns that play each part, checked here, where rows still have the caller's numbers. */
public final class StudyColumns {
    final List<Variable> markers;
    public final List<Variable> covariates;
    public final List<Variable> strata;
    /** The covariates without which a row counts as not sampled. */
    final List<Variable> phaseTwo;

    final Variable outcome;
    /** The outcome's values, or with a time, how follow-up ended. */
    final double[] results;

    final @Nullable Variable time;
    /** Empty, or one for each marker. */
    public final List<Variable> weights;

    final @Nullable Variable fold;
    final @Nullable Units clusters;
    private final int[] analyzed;
    private final int[] used;

    StudyColumns(
            Frame frame,
            ColumnRoles roles,
            Selection selection,
            Study.Endpoint endpoint,
            SamplingRule rule,
            List<Cut> cuts) {
        markers = frame.getAll(roles.markers().isEmpty() ? List.of("") : roles.markers(), "roles.markers");
        covariates = frame.getAll(roles.covariates(), "roles.covariates");
        strata = frame.getAll(rule.strata(), "options.sampling_strata").stream()
                .map(stratum -> Cut.apply(cuts, stratum).orElse(stratum))
                .toList();
        phaseTwo = frame.getAll(rule.phaseTwo(), "options.phase_two_covariates");
        time = frame.optional(roles.response().time(), "roles.time");
        weights = roles.weights().stream()
                .map(name -> frame.get(name, "roles.weight"))
                .toList();
        fold = frame.optional(roles.fold(), "roles.fold");
        analyzed = selection.analyzed();
        used = selection.used();
        outcome = roles.response().read(frame, used);
        Variable cluster = frame.optional(roles.cluster(), "roles.cluster");
        clusters = cluster == null ? null : Units.clusters(cluster.requireComplete(used, "cluster"));
        checkOutcome(endpoint);
        Variable competing = frame.optional(roles.response().competing(), "roles.competing");
        results = competing == null ? outcome.values() : Ending.of(outcome.values(), competing, used);
        checkCovariates(roles.categorical());
        for (int m = 0; m < weights.size(); m++) {
            checkWeights(weights.get(m), markers.get(m), rule);
        }
        checkFolds();
    }

    public Optional<Variable> weight(Variable marker) {
        return weights.isEmpty() ? Optional.empty() : Optional.of(weights.get(markers.indexOf(marker)));
    }

    /** The markers that share a column of weights. */
    public List<Variable> weightedBy(Variable weight) {
        return markers.stream()
                .filter(marker -> weight(marker).equals(Optional.of(weight)))
                .toList();
    }

    private void checkOutcome(Study.Endpoint endpoint) {
        if (time == null) {
            outcome.require(
                    used,
                    "outcome",
                    y -> y >= endpoint.low() && y <= endpoint.high(),
                    "from " + Text.number(endpoint.low()) + " to " + Text.number(endpoint.high())
                            + " ({options.inference.outcome_range} sets other bounds)");
        } else {
            time.requireComplete(used, "time").require(used, "time", t -> t >= 0, "0 or more");
            outcome.requireComplete(used, "event indicator")
                    .require(used, "event indicator", y -> y == 0 || y == 1, "0 or 1");
            refuseEarlyHorizon(time, endpoint.horizons()[endpoint.horizons().length - 1]);
        }
        if (Arrays.stream(analyzed).allMatch(outcome::isMissing)) {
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

    /**
     * Refuses a horizon that is before every time of follow-up. The risk would be 0 only because the two are on different
     * scales. Rows censored at time 0 are ignored, since 0 is the same on every scale.
     */
    private void refuseEarlyHorizon(Variable times, double horizon) {
        DoubleSummaryStatistics range = Arrays.stream(used)
                .filter(i -> times.values()[i] > 0 || outcome.values()[i] == 1)
                .mapToDouble(i -> times.values()[i])
                .summaryStatistics();
        if (horizon < range.getMin() && Arrays.stream(used).anyMatch(i -> outcome.values()[i] == 1)) {
            throw InvalidInput.column(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    times.name(),
                    "its times run from " + Text.span(range.getMin(), range.getMax()) + ", all after the horizon, "
                            + Text.number(horizon)
                            + ", so none of the events would count. They may be dates or ages, or in a smaller unit than {options.horizons}");
        }
    }

    private void checkCovariates(List<String> factors) {
        Map<String, List<Variable>> afterBaseline = new LinkedHashMap<>();
        afterBaseline.put("outcome", List.of(outcome));
        afterBaseline.put("marker", markers);
        afterBaseline.put("follow-up time", time == null ? List.of() : List.of(time));
        for (Variable covariate : covariates) {
            Encoding.refuseIdLike(
                    covariate.labels() == null ? covariate : covariate.pick(used), factors.contains(covariate.name()));
            afterBaseline.forEach((role, variables) -> {
                for (Variable variable : variables) {
                    boolean copy = covariate.labels() == null
                            && !Arrays.stream(used).allMatch(variable::isMissing)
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

    private void checkWeights(Variable weight, Variable marker, SamplingRule rule) {
        weight.require(used, "weight", w -> w >= 0, "0 or more");
        if (rule.targeted() && !rule.calibrated()) {
            weight.requireComplete(analyzed, "weight, which efficient sampling needs on every row,")
                    .require(
                            analyzed,
                            "weight",
                            w -> w >= 1 && w <= 1e9,
                            "1 / π, so at least 1, for efficient sampling");
        }
        weight.requireComplete(
                Arrays.stream(analyzed).filter(i -> !marker.isMissing(i)).toArray(), "weight of a row with a marker");
    }

    private void checkFolds() {
        if (fold == null) {
            return;
        }
        InvalidInput.requireCount(
                "{roles.fold} (the number of folds)",
                Rows.levels(fold.requireComplete(used, "fold").pick(used).codes()),
                1,
                Folds.MOST);
        Map<Integer, Double> foldOfCluster = new HashMap<>();
        for (int k = 0; clusters != null && k < used.length; k++) {
            double own = fold.values()[used[k]];
            if (foldOfCluster.computeIfAbsent(clusters.ids()[used[k]], cluster -> own) != own) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        fold.name(),
                        used[k],
                        "its cluster lies in another fold too; a cluster must stay in one");
            }
        }
    }
}
