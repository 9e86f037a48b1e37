package org.limen.inference.study;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.core.table.Encoding;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/** A checked table, and the cohorts in it. */
public final class Study {
    private static final int MOST_ARMS_NAMED = 8;

    private final Frame frame;
    private final Endpoint endpoint;
    private final Direction direction;
    private final Selection.Rule selected;
    private final SamplingRule sampled;
    private final Selection selection;
    private final StudyColumns columns;

    /** The outcome's bounds and, if it has a time, the increasing horizons. */
    public record Endpoint(double low, double high, double[] horizons) {}

    public Study(
            Frame frame,
            ColumnRoles roles,
            Endpoint endpoint,
            Direction direction,
            Selection.Rule selected,
            SamplingRule sampled) {
        this.frame = frame;
        this.endpoint = endpoint;
        this.direction = direction;
        this.selected = selected;
        this.sampled = sampled;
        selection = Selection.of(frame, selected);
        Cut.check(selected.cuts(), selected.by(), sampled.strata());
        Persons.requireOnce(frame, roles, selection, selected.compared());
        columns = new StudyColumns(frame, roles, selection, endpoint, sampled, selected.cuts());
    }

    public StudyColumns columns() {
        return columns;
    }

    public SamplingRule samplingRule() {
        return sampled;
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

    public Variable marker(String name) {
        return frame.get(name, "roles.markers");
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

    /** Makes the refusals and notices that need no fit. */
    public void check(Consumer<Notice> notices) {
        for (Selection.Group group : groups()) {
            columns.markers.forEach(marker -> cohort(group, marker).requireEstimable());
            if (selected.reference().isPresent()) {
                referenceCohort(group).requireEstimable();
            }
        }
        selection.notices().forEach(notices);

        selected.reference()
                .filter(arm -> !arm.column().equals(selected.by()))
                .flatMap(arm -> pooledArms(frame.get(arm.column(), "options.reference")))
                .ifPresent(notices);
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

    public Cohort cohort(Selection.Group group, Variable marker) {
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
    public Cohort referenceCohort(Selection.Group group) {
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

    /** The same rows with their own markers, of which there may be none. */
    public Cohort referenceCohort(Selection.Group group, Variable marker) {
        Cohort arm = referenceCohort(group);
        return new Cohort(
                arm.key() + ", marker " + columns.markers.indexOf(marker),
                arm.name() + ", marker " + Text.quote(marker.name()),
                Rows.compute(arm.rows(), i -> direction.orient(marker.values()[group.reference()[i]])),
                arm.outcome(),
                arm.covariates(),
                List.of(),
                arm.units(),
                arm.folds());
    }

    private boolean isPhaseTwo(Variable covariate, List<Variable> markers, int[] rows) {
        return columns.phaseTwo.contains(covariate)
                || markers.stream().anyMatch(marker -> Phases.isPhaseTwo(covariate, marker, rows));
    }

    private boolean isShared(Selection.Group group) {
        return group.reference().length == selection.reference().length;
    }

    public Outcome outcome(int[] rows) {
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

    /** Some of the table's columns, on some of its rows. */
    public List<Variable> pick(List<Variable> variables, int[] rows) {
        return rows.length == selection.rows()
                ? variables
                : variables.stream().map(variable -> variable.pick(rows)).toList();
    }
}
