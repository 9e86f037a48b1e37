package org.limen.inference.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Enough;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.core.work.Once;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.SamplingRule;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;
import org.limen.inference.study.StudyColumns;

/** Finds the sampling design of each of a study's cohorts, and of its reference arm. */
public final class Designs {
    private final Study study;
    private final StudyColumns columns;
    private final SamplingRule rule;
    private final Optional<ReferenceWeighting> referenceWeighting;

    /** For each group, the latest that was found. Markers with one design are mostly side by side, and cohorts can be large. */
    private final List<Once<Key, Found>> latest;

    /**
     * All that a group's design takes from a marker.
     *
     * @param weights the name of its column of weights, or empty
     */
    public record Key(BitSet blanks, String weights) {}

    private record Found(Sampling sampling, List<Notice> notices) {}

    public Designs(Study study) {
        latest = study.groups().stream().map(group -> new Once<Key, Found>(1)).toList();
        this.study = study;
        columns = study.columns();
        rule = study.samplingRule();
        referenceWeighting = study.referenceCount() > 0 ? decideReferenceWeighting() : Optional.empty();
        referenceWeights()
                .ifPresent(applied -> applied.requireComplete(study.selection().reference(), "reference row's weight"));
    }

    /** Absent unless there are both weights and a reference arm. */
    public Optional<ReferenceWeighting> referenceWeighting() {
        return referenceWeighting;
    }

    public Sampling sampling(Selection.Group group, Variable marker, Consumer<Notice> notices) {
        int[] rows = group.rows();
        Cohort cohort = study.cohort(group, marker);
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
        Found found =
                latest.get(study.groups().indexOf(group)).get(key(group, marker), () -> find(cohort, rows, marker));
        found.notices()
                .forEach(notice ->
                        notices.accept(cohort.adopt(notice, found.sampling().cohort())));
        return found.sampling().on(cohort);
    }

    public Key key(Selection.Group group, Variable marker) {
        BitSet blanks = new BitSet();
        Arrays.stream(group.rows()).filter(marker::isMissing).forEach(blanks::set);
        return new Key(blanks, columns.weight(marker).map(Variable::name).orElse(""));
    }

    private Found find(Cohort cohort, int[] rows, Variable marker) {
        Optional<WeightColumn> weights = columns.weight(marker).map(weight -> {
            double[] values = Rows.pick(weight.values(), rows);
            return new WeightColumn(
                    values,
                    columns.weightedBy(weight).stream()
                            .anyMatch(any ->
                                    WeightColumn.unsampledShare(values, i -> !any.isMissing(rows[i]), cohort.outcome())
                                            > WeightColumn.COHORT));
        });
        List<Notice> notices = new ArrayList<>();
        return new Found(Sampling.of(cohort, weights, study.pick(columns.strata, rows), rule, notices::add), notices);
    }

    /** The reference arm, with a constant in place of the marker. */
    public Sampling reference(Selection.Group group, Consumer<Notice> notices) {
        return Sampling.of(
                study.referenceCohort(group),
                referenceWeights()
                        .map(weight -> new WeightColumn(Rows.pick(weight.values(), group.reference()), false)),
                List.of(),
                SamplingRule.AS_GIVEN,
                notices);
    }

    /**
     * The design by which some of the reference arm have the covariates that its risk does without, so that the arms can be
     * compared on those too. Absent if there are none, or if those who have them cannot stand for the arm.
     */
    public Optional<Sampling> referenceSubsample(Selection.Group group) {
        Cohort arm = study.referenceCohort(group);
        List<String> kept = arm.covariates().stream().map(Variable::name).toList();
        List<Variable> others = study.pick(columns.covariates, group.reference()).stream()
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
                    study.pick(columns.strata, group.reference()),
                    new SamplingRule(rule.strata(), List.of(), false, true, false, Optional.empty()),
                    notice -> {}));
        } catch (InvalidInput unsampledStratum) {
            return Optional.empty();
        }
    }

    /** The design by which some of the reference arm have a marker. Absent if under two do, or if they cannot stand for the arm. */
    public Optional<Sampling> referenceMarkers(Selection.Group group, Variable marker, Consumer<Notice> notices) {
        int[] rows = group.reference();
        Cohort measured = study.referenceCohort(group, marker);
        int[] sampled = measured.sampledRows();
        if (sampled.length < 2) {
            return Optional.empty();
        }
        Optional<WeightColumn> weights = columns.weight(marker)
                .map(weight -> Rows.pick(weight.values(), rows))
                .filter(values -> Stats.sum(Rows.pick(values, sampled)) > 0)
                .map(values -> new WeightColumn(values, false));
        try {
            return Optional.of(Sampling.of(
                    measured,
                    weights,
                    study.pick(columns.strata, rows),
                    new SamplingRule(
                            rule.strata(), List.of(), false, rule.learned(), rule.calibrated(), Optional.empty()),
                    notice -> {}));
        } catch (InvalidInput unsampledStratum) {
            notices.accept(
                    measured.notice(
                            "ANALYSIS_SKIPPED",
                            "Its " + Text.count(sampled.length, "marker")
                                    + " cannot stand for this arm, since a sampling stratum, such as its cases, has none. They were not summarized."));
            return Optional.empty();
        }
    }

    private Optional<Variable> referenceWeights() {
        return referenceWeighting.filter(ReferenceWeighting::applied).map(applied -> columns.weights.get(0));
    }

    /** The reference arm has one risk, so the markers' weights must agree on it wherever they apply to it. */
    private Optional<ReferenceWeighting> decideReferenceWeighting() {
        int[] rows = study.selection().reference();
        List<ReferenceWeighting> decisions = columns.weights.stream()
                .distinct()
                .map(weight -> ReferenceWeighting.decide(
                        arm(weight, rows), arm(weight, study.selection().analyzed()), rule.referenceWeighted()))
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
                study.outcome(rows),
                i -> weighted.stream().anyMatch(marker -> !marker.isMissing(rows[i])));
    }
}
