package org.limen.inference.study;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Enough;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.core.table.Encoding;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.inference.checks.CohortChecks;
import org.limen.inference.sampling.ReferenceWeighting;
import org.limen.inference.sampling.Sampling;
import org.limen.inference.sampling.WeightColumn;

/** A checked table, and the cohorts and sampling designs in it. */
public final class Study {
    private static final int MOST_ARMS_NAMED = 8;

    private final Frame frame;
    private final Endpoint endpoint;
    private final Direction direction;
    private final Selection.Rule selected;
    private final Sampling.Rule sampled;
    private final Selection selection;
    private final StudyColumns columns;
    private final Optional<ReferenceWeighting> referenceWeighting;

    /** The outcome's bounds and, if it has a time, the increasing horizons. */
    public record Endpoint(double low, double high, double[] horizons) {}

    public Study(
            Frame frame,
            ColumnRoles roles,
            Endpoint endpoint,
            Direction direction,
            Selection.Rule selected,
            Sampling.Rule sampled) {
        this.frame = frame;
        this.endpoint = endpoint;
        this.direction = direction;
        this.selected = selected;
        this.sampled = sampled;
        selection = Selection.of(frame, selected);
        Cut.check(selected.cuts(), selected.by(), sampled.strata());
        Persons.requireOnce(frame, roles, selection, selected.compared());
        columns = new StudyColumns(frame, roles, selection, endpoint, sampled, selected.cuts());
        referenceWeighting = selected.reference().flatMap(arm -> decideReferenceWeighting());
        referenceWeights()
                .ifPresent(applied -> applied.requireComplete(selection.reference(), "reference row's weight"));
    }

    public Direction direction() {
        return direction;
    }

    public Selection selection() {
        return selection;
    }

    public List<Selection.Group> groups() {
        return selection.groups();
    }

    public List<Variable> markers() {
        return columns.markers;
    }

    /** 0 without clusters. */
    public int clusterCount() {
        return columns.clusters == null ? 0 : columns.clusters.count();
    }

    /** At most how many features the covariates make. */
    public int featureCount() {
        return Encoding.width(pick(columns.covariates, selection.analyzed()));
    }

    /** How many different reference arms the groups have. */
    public int referenceCount() {
        return selected.reference().isEmpty() ? 0 : isShared(groups().get(0)) ? 1 : groups().size();
    }

    public String referenceName() {
        return selected.reference().map(Condition::text).orElseThrow();
    }

    public String name(Selection.Group group) {
        return selected.by() + "=" + group.label();
    }

    /** Absent unless there are both weights and a reference arm. */
    public Optional<ReferenceWeighting> referenceWeighting() {
        return referenceWeighting;
    }

    /** Makes the refusals and notices that need no fit. */
    public void check(Consumer<Notice> notices) {
        for (Selection.Group group : groups()) {
            columns.markers.forEach(marker -> new CohortChecks(cohort(group, marker)).require());
            if (selected.reference().isPresent()) {
                new CohortChecks(referenceCohort(group)).require();
            }
        }
        selection.notices().forEach(notices);
        referenceWeighting.map(ReferenceWeighting::notice).ifPresent(notices);
        selected.reference()
                .filter(arm -> !arm.column().equals(selected.by()))
                .flatMap(arm -> pooledArms(frame.get(arm.column(), "options.reference")))
                .ifPresent(notices);
    }

    public Sampling sampling(Selection.Group group, Variable marker, Consumer<Notice> notices) {
        int[] rows = group.rows();
        Cohort cohort = cohort(group, marker);
        if (!cohort.phaseTwo().isEmpty()) {
            int incomplete = Rows.where(rows.length, i -> !marker.isMissing(rows[i]) && !cohort.isSampled(i)).length;
            notices.accept(cohort.notice(
                    "PHASE_TWO_COVARIATES",
                    "Taken as measured only with the marker: "
                            + cohort.phaseTwo().stream().map(Text::quote).collect(Collectors.joining(", "))
                            + ". Such covariates adjust the curve, but not the chance of being sampled, nor an arm that mostly lacks them."
                            + (incomplete == 0
                                    ? ""
                                    : " For a blank among them, " + Text.count(incomplete, "row")
                                            + " with a marker counted as not sampled.")));
        }
        Optional<WeightColumn> weights = columns.weight(marker).map(weight -> {
            double[] values = Rows.pick(weight.values(), rows);
            return new WeightColumn(
                    values,
                    columns.weightedBy(weight).stream()
                            .anyMatch(any ->
                                    WeightColumn.unsampledShare(values, i -> !any.isMissing(rows[i]), cohort.outcome())
                                            > WeightColumn.COHORT));
        });
        return Sampling.of(cohort, weights, pick(columns.strata, rows), sampled, notices);
    }

    /** The reference arm, with a constant in place of the marker. */
    public Sampling reference(Selection.Group group, Consumer<Notice> notices) {
        return Sampling.of(
                referenceCohort(group),
                referenceWeights()
                        .map(weight -> new WeightColumn(Rows.pick(weight.values(), group.reference()), false)),
                List.of(),
                Sampling.Rule.AS_GIVEN,
                notices);
    }

    /**
     * The design by which some of the reference arm have the covariates that its risk does without, so that the arms can be
     * compared on those too. Absent if there are none, or if those who have them cannot stand for the arm.
     */
    public Optional<Sampling> referenceSubsample(Selection.Group group) {
        Cohort arm = referenceCohort(group);
        List<String> kept = arm.covariates().stream().map(Variable::name).toList();
        List<Variable> others = pick(columns.covariates, group.reference()).stream()
                .filter(covariate -> !kept.contains(covariate.name()) && covariate.missingRows().length < arm.rows())
                .toList();
        Cohort measured = new Cohort(
                        arm.key(),
                        arm.name(),
                        arm.marker(),
                        arm.outcome(),
                        Stream.concat(arm.covariates().stream(), others.stream())
                                .toList(),
                        others.stream().map(Variable::name).toList(),
                        arm.units(),
                        arm.folds())
                .withoutMarkers(i -> others.stream().anyMatch(covariate -> covariate.isMissing(i)));
        if (others.isEmpty() || measured.sampledRows().length < Enough.EVENTS_TO_FIT) {
            return Optional.empty();
        }
        try {
            return Optional.of(Sampling.of(
                    measured,
                    referenceWeights()
                            .map(weight -> new WeightColumn(Rows.pick(weight.values(), group.reference()), false)),
                    pick(columns.strata, group.reference()),
                    new Sampling.Rule(sampled.strata(), List.of(), false, true, false, Optional.empty()),
                    notice -> {}));
        } catch (InvalidInput unsampledStratum) {
            return Optional.empty();
        }
    }

    /** Some {@code rows} of the table, with being among {@code members} as their outcome. Both are increasing. */
    public Cohort membership(int[] rows, int[] members, Predicate<Variable> covariates) {
        return new Cohort(
                "membership",
                "",
                new double[rows.length],
                new Outcome.Binary(
                        Rows.compute(rows.length, i -> Arrays.binarySearch(members, rows[i]) >= 0 ? 1 : 0), 0, 1),
                pick(columns.covariates.stream().filter(covariates).toList(), rows),
                List.of(),
                units("groups", rows),
                folds(rows));
    }

    /** Whether a covariate is of phase one in both arms, for every marker. */
    public boolean isKnownOfEveryone(Variable covariate) {
        return !isPhaseTwo(covariate, columns.markers, selection.analyzed())
                && !isPhaseTwo(covariate, columns.markers, selection.reference());
    }

    /** The names of the other covariates. */
    public List<String> knownOfSome() {
        return columns.covariates.stream()
                .filter(covariate -> !isKnownOfEveryone(covariate))
                .map(Variable::name)
                .toList();
    }

    private Optional<Variable> referenceWeights() {
        return referenceWeighting.filter(ReferenceWeighting::applied).map(applied -> columns.weights.get(0));
    }

    /** The reference arm has one risk, so the markers' weights must agree on it wherever they apply to it. */
    private Optional<ReferenceWeighting> decideReferenceWeighting() {
        int[] rows = selection.reference();
        List<ReferenceWeighting> decisions = columns.weights.stream()
                .distinct()
                .map(weight -> ReferenceWeighting.decide(
                        arm(weight, rows), arm(weight, selection.analyzed()), sampled.referenceWeighted()))
                .toList();
        if (decisions.stream().anyMatch(ReferenceWeighting::applied)
                && columns.weights.stream()
                        .anyMatch(weight -> !Arrays.equals(
                                Rows.pick(weight.values(), rows),
                                Rows.pick(columns.weights.get(0).values(), rows)))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "roles.marker_weights",
                    "they differ in the reference arm, which needs them; analyse the markers one at a time, or, if the"
                            + " whole arm is in the table, set {options.reference_weights} to ignore");
        }
        return decisions.stream().findFirst();
    }

    private ReferenceWeighting.Arm arm(Variable weight, int[] rows) {
        List<Variable> weighted = columns.weightedBy(weight);
        return new ReferenceWeighting.Arm(
                Rows.pick(weight.values(), rows),
                outcome(rows),
                i -> weighted.stream().anyMatch(marker -> !marker.isMissing(rows[i])));
    }

    private Optional<Notice> pooledArms(Variable arm) {
        Variable analyzed = arm.pick(selection.analyzed());
        int[][] arms = Rows.byCode(analyzed.codes());
        String named = Arrays.stream(arms)
                .map(rows -> Text.quote(analyzed.text(rows[0])) + " (" + Text.count(rows.length, "row") + ")")
                .sorted()
                .limit(MOST_ARMS_NAMED)
                .collect(Collectors.joining(", "));
        return arms.length < 2
                ? Optional.empty()
                : Optional.of(new Notice(
                                "ARMS_POOLED",
                                "Beside the reference arm, " + Text.quote(arm.name()) + " has " + arms.length
                                        + " arms, which were pooled: " + named
                                        + (arms.length > MOST_ARMS_NAMED ? ", and more" : "")
                                        + ". Group by that column ({options.by}) to compare each with the reference.")
                        .about(arm.name()));
    }

    private Cohort cohort(Selection.Group group, Variable marker) {
        int[] rows = group.rows();
        String name = Stream.of(
                        group.label().isEmpty() ? "" : "group " + Text.quote(group.label()),
                        columns.markers.size() == 1 ? "" : "marker " + Text.quote(marker.name()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        String source = "group " + groups().indexOf(group);
        Cohort cohort = new Cohort(
                        source + ", marker " + columns.markers.indexOf(marker),
                        name,
                        Rows.compute(rows.length, i -> direction.orient(marker.values()[rows[i]])),
                        outcome(rows),
                        pick(columns.covariates, rows),
                        columns.covariates.stream()
                                .filter(covariate -> isPhaseTwo(covariate, List.of(marker), rows))
                                .map(Variable::name)
                                .toList(),
                        units(source, rows),
                        folds(rows))
                .withoutMarkers(i -> columns.phaseTwo.stream().anyMatch(covariate -> covariate.isMissing(rows[i])));
        if (cohort.sampledRows().length < 2) {
            throw InvalidInput.column(
                    InvalidInput.Reason.NO_ROWS,
                    marker.name(),
                    cohort.about("fewer than two rows have a marker"
                            + (columns.phaseTwo.isEmpty() ? "" : " and every phase-two covariate")
                            + ". Filter out an arm that has none, or make it the reference"));
        }
        return cohort;
    }

    /** Its risk needs no marker, so it does without the covariates that only a subsample has. */
    private Cohort referenceCohort(Selection.Group group) {
        int[] rows = group.reference();
        int[] compared = isShared(group) ? selection.analyzed() : group.rows();
        Outcome outcome = outcome(rows);
        List<Variable> phaseOne = columns.covariates.stream()
                .filter(covariate -> (!isPhaseTwo(covariate, columns.markers, rows)
                                && !isPhaseTwo(covariate, columns.markers, compared))
                        || Phases.isKnownOfDropouts(covariate.pick(rows), outcome))
                .toList();
        String source = "reference " + (isShared(group) ? 0 : groups().indexOf(group));
        return new Cohort(
                source,
                isShared(group) ? "reference arm" : "reference arm of group " + Text.quote(group.label()),
                new double[rows.length],
                outcome,
                pick(phaseOne, rows),
                List.of(),
                units(source, rows),
                folds(rows));
    }

    private boolean isPhaseTwo(Variable covariate, List<Variable> markers, int[] rows) {
        return columns.phaseTwo.contains(covariate)
                || markers.stream().anyMatch(marker -> Phases.isPhaseTwo(covariate, marker, rows));
    }

    private boolean isShared(Selection.Group group) {
        return group.reference().length == selection.reference().length;
    }

    private Outcome outcome(int[] rows) {
        double[] values = columns.results;
        double[] scaled =
                Rows.compute(rows.length, i -> (values[rows[i]] - endpoint.low()) / (endpoint.high() - endpoint.low()));
        return columns.time == null
                ? Outcome.of(scaled, endpoint.low(), endpoint.high())
                : new Outcome.TimeToEvent(scaled, Rows.pick(columns.time.values(), rows), endpoint.horizons());
    }

    private Units units(String source, int[] rows) {
        return columns.clusters == null ? Units.independent(source, rows.length) : columns.clusters.pick(rows);
    }

    private Optional<int[]> folds(int[] rows) {
        return Optional.ofNullable(columns.fold).map(given -> given.pick(rows).codes());
    }

    private List<Variable> pick(List<Variable> variables, int[] rows) {
        return rows.length == selection.rows()
                ? variables
                : variables.stream().map(variable -> variable.pick(rows)).toList();
    }
}
