package org.limen.inference.design;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.table.Encoding;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/** The table with its roles checked. Errors are raised here, where rows still have the caller's numbers. */
public final class Study {
    private final Endpoint endpoint;
    private final Side side;
    private final Selection.Rule selected;
    private final Sampling.Rule sampled;
    private final Selection selection;
    private final List<Variable> markers;
    private final List<Variable> covariates;
    private final List<Variable> strata;
    private final Variable outcome;
    private final @Nullable Variable time;
    private final @Nullable Variable weight;
    private final @Nullable Variable fold;
    private final @Nullable Units clusters;

    /** The outcome's bounds and, if it has a time, the increasing horizons. */
    public record Endpoint(double low, double high, double[] horizons) {}

    public Study(
            Frame frame,
            ColumnRoles roles,
            Endpoint endpoint,
            Side side,
            Selection.Rule selected,
            Sampling.Rule sampled) {
        this.endpoint = endpoint;
        this.side = side;
        this.selected = selected;
        this.sampled = sampled;
        markers = frame.getAll(roles.markers().isEmpty() ? List.of("") : roles.markers(), "roles.markers");
        outcome = frame.get(roles.outcome(), "roles.outcome");
        covariates = frame.getAll(roles.covariates(), "roles.covariates");
        strata = frame.getAll(sampled.strata(), "options.sampling_strata");
        time = frame.optional(roles.time(), "roles.time");
        weight = frame.optional(roles.weight(), "roles.weight");
        fold = frame.optional(roles.fold(), "roles.fold");
        selection = Selection.of(frame, selected);
        int[] used = IntStream.concat(Arrays.stream(selection.analyzed()), Arrays.stream(selection.reference()))
                .sorted()
                .toArray();
        Variable cluster = frame.optional(roles.cluster(), "roles.cluster");
        clusters = cluster == null
                ? null
                : Units.clusters(cluster.requireComplete(used, "cluster").codes());
        checkOutcome(used);
        checkCovariates(used);
        checkWeights(used);
        checkFolds(used);
    }

    public Side side() {
        return side;
    }

    public Selection selection() {
        return selection;
    }

    public List<Selection.Group> groups() {
        return selection.groups();
    }

    public List<Variable> markers() {
        return markers;
    }

    /** 0 without clusters. */
    public int clusterCount() {
        return clusters == null ? 0 : clusters.count();
    }

    /** At most how many features the covariates make. */
    public int featureCount() {
        return Encoding.width(pick(covariates, selection.analyzed()));
    }

    /** How many different reference arms the groups have. */
    public int referenceCount() {
        return selected.reference().isEmpty() ? 0 : isShared(groups().get(0)) ? 1 : groups().size();
    }

    public String referenceName() {
        return selected.reference().map(arm -> arm.column() + "=" + arm.value()).orElseThrow();
    }

    public String name(Selection.Group group) {
        return selected.by() + "=" + group.label();
    }

    /** Makes the refusals and remarks that need a whole cohort in view. */
    public void check(Consumer<Remark> remarks) {
        for (Selection.Group group : groups()) {
            markers.forEach(marker -> new CohortChecks(cohort(group, marker), remarks).run());
            if (selected.reference().isPresent()) {
                Cohort reference = referenceCohort(group);
                new CohortChecks(reference, remarks).run();
                new CohortChecks(cohort(group, markers.get(0)), remarks).compareWith(reference);
            }
        }
    }

    public Sampling sampling(Selection.Group group, Variable marker, Consumer<Remark> remarks) {
        return sampling(cohort(group, marker), group.rows(), weight, remarks);
    }

    /** The reference arm, with a constant in place of the marker. Weights that only undo marker sampling do not apply to it. */
    public Sampling reference(Selection.Group group, Consumer<Remark> remarks) {
        return sampling(referenceCohort(group), group.reference(), weightsDescribeCohort() ? weight : null, remarks);
    }

    private Sampling sampling(Cohort cohort, int[] rows, @Nullable Variable weights, Consumer<Remark> remarks) {
        return Sampling.of(
                cohort,
                Optional.ofNullable(weights).map(given -> Rows.pick(given.values(), rows)),
                pick(strata, rows),
                sampled,
                remarks);
    }

    private Cohort cohort(Selection.Group group, Variable marker) {
        int[] rows = group.rows();
        String name = Stream.of(
                        group.label().isEmpty() ? "" : "group " + Text.quote(group.label()),
                        markers.size() == 1 ? "" : "marker " + Text.quote(marker.name()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        Cohort cohort = cohort(
                name,
                "group " + group.label(),
                rows,
                Rows.compute(rows.length, i -> side.orient(marker.values()[rows[i]])));
        if (cohort.sampledRows().length < 2) {
            throw InvalidInput.column(
                    InvalidInput.Reason.NO_ROWS,
                    marker.name(),
                    cohort.about(
                            "fewer than two rows have a marker. Filter out an arm that has none, or make it the reference"));
        }
        return cohort;
    }

    private Cohort referenceCohort(Selection.Group group) {
        return cohort(
                isShared(group) ? "reference arm" : "reference arm of group " + Text.quote(group.label()),
                isShared(group) ? "reference" : "reference " + group.label(),
                group.reference(),
                new double[group.reference().length]);
    }

    private boolean isShared(Selection.Group group) {
        return group.reference().length == selection.reference().length;
    }

    private boolean weightsDescribeCohort() {
        return weight != null
                && markers.stream()
                        .allMatch(marker -> Arrays.stream(selection.analyzed()).noneMatch(marker::isMissing));
    }

    private Cohort cohort(String name, String source, int[] rows, double[] marker) {
        double[] scaled = Rows.compute(
                rows.length, i -> (outcome.values()[rows[i]] - endpoint.low()) / (endpoint.high() - endpoint.low()));
        return new Cohort(
                name,
                marker,
                time == null
                        ? Outcome.of(scaled)
                        : new Outcome.TimeToEvent(scaled, Rows.pick(time.values(), rows), endpoint.horizons()),
                pick(covariates, rows),
                clusters == null ? Units.independent(source, rows.length) : clusters.pick(rows),
                Optional.ofNullable(fold).map(given -> given.pick(rows).codes()));
    }

    private List<Variable> pick(List<Variable> variables, int[] rows) {
        return rows.length == selection.rows()
                ? variables
                : variables.stream().map(variable -> variable.pick(rows)).toList();
    }

    private void checkOutcome(int[] used) {
        if (time == null) {
            outcome.require(
                    used,
                    "outcome",
                    y -> y >= endpoint.low() && y <= endpoint.high(),
                    "from " + Text.number(endpoint.low()) + " to " + Text.number(endpoint.high())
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
        if (sampled.targeted()) {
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
