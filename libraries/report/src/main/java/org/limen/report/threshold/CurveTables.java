package org.limen.report.threshold;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Statuses;
import org.limen.report.Wording;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Decimals;
import org.limen.report.table.ValuePart;
import org.limen.support.Enums;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Contrast;
import org.limen.v1.ContrastKind;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.FitReport;
import org.limen.v1.LearnerScore;
import org.limen.v1.NuisanceKind;
import org.limen.v1.Point;
import org.limen.v1.Support;
import org.limen.v1.ThresholdTest;

/** One curve's tables for people, with rounded numbers. */
public record CurveTables(Wording words, Curve curve) {

    public Captioned risks() {
        AnalysisOptions options = words.options();
        boolean efficacy = options.hasReference();
        DoubleFunction<String> risk = riskFormat();
        DoubleFunction<String> percent = Decimals.percent(0.5);
        return new Captioned(
                Wording.estimator(curve.getEstimator()) + ": the " + words.outcome(curve) + ", by threshold of "
                        + words.label(curve.getMarker()),
                this.<PointRow>byThreshold(row -> row.point().getThreshold())
                        .add(words.isAbove() ? "n above" : "n below", row -> row.support(Support::getRowsAbove))
                        .addIf(words.isRisk(), "events", row -> row.support(Support::getEventsAbove))
                        .add(
                                words.quantity(),
                                row -> risk.apply(
                                        ValuePart.ESTIMATE.of(row.point().getRisk())))
                        .add(
                                words.level() + " interval",
                                row -> Wording.limits(row.point().getRisk(), false, risk))
                        .add(
                                words.level() + " band",
                                row -> Wording.limits(row.point().getRisk(), true, risk))
                        .addIf(efficacy, "efficacy", row -> percent.apply(ValuePart.ESTIMATE.of(row.efficacy())))
                        .addIf(
                                efficacy,
                                "efficacy band",
                                row -> Wording.limits(
                                        row.efficacy(), row.efficacy().hasBandLower(), percent))
                        .add(
                                "status",
                                row -> Statuses.join(Statuses.of(row.point()), ", ")
                                        + (row.interpolated() ? ", interpolated" : ""))
                        .sheet(PointRow.of(curve)));
    }

    /** The monotone curve and the bootstrap's limits, where they were asked for. Beside the risks they would not fit a page. */
    public List<Captioned> variants() {
        DoubleFunction<String> risk = riskFormat();
        DoubleFunction<String> percent = Decimals.percent(0.5);
        boolean efficacy = words.options().hasReference() && words.isCurrent();
        List<PointRow> rows =
                PointRow.of(curve).stream().filter(row -> !row.interpolated()).toList();
        List<Captioned> tables = new ArrayList<>();
        if (words.options().getInference().getMonotoneValue() != 0) {
            tables.add(new Captioned(
                    Wording.estimator(curve.getEstimator()) + ", made monotone",
                    this.<PointRow>byThreshold(row -> row.point().getThreshold())
                            .add(
                                    words.quantity(),
                                    row -> risk.apply(
                                            ValuePart.ESTIMATE.of(row.point().getMonotone())))
                            .addIf(
                                    words.isCurrent(),
                                    words.level() + " interval",
                                    row -> Wording.limits(row.point().getMonotone(), false, risk))
                            .add(
                                    words.level() + " band",
                                    row -> Wording.limits(row.point().getMonotone(), true, risk))
                            .addIf(
                                    efficacy,
                                    "efficacy",
                                    row -> percent.apply(ValuePart.ESTIMATE.of(row.monotoneEfficacy())))
                            .addIf(
                                    efficacy,
                                    "efficacy band",
                                    row -> Wording.limits(row.monotoneEfficacy(), true, percent))
                            .add("status", row -> Statuses.join(Statuses.of(row.point()), ", "))
                            .sheet(rows)));
        }
        if (words.options().hasBootstrapReplicates() && curve.getEstimator() == Estimator.ESTIMATOR_UNADJUSTED) {
            tables.add(new Captioned(
                    "Unadjusted, by Donovan's bootstrap",
                    this.<PointRow>byThreshold(row -> row.point().getThreshold())
                            .add(
                                    "bootstrap interval",
                                    row -> Wording.limits(row.point().getBootstrap(), false, risk))
                            .add(
                                    "bootstrap band",
                                    row -> Wording.limits(row.point().getBootstrap(), true, risk))
                            .sheet(rows)));
        }
        return tables;
    }

    /** One for each contrast. The reference arm's is optional, since the main table has its efficacy. That arm was
     * randomized, so its E-values say nothing of the marker's confounding; those against the overall risk do. */
    public List<Captioned> contrasts(boolean withReference) {
        DoubleFunction<String> risk = riskFormat();
        DoubleFunction<String> ratio = Decimals.plain(3, 1);
        return Stream.concat(
                        curve.getContrastsList().stream(),
                        withReference && curve.hasAgainstOverall()
                                ? Stream.of(curve.getAgainstOverall())
                                : Stream.empty())
                .filter(contrast -> withReference || contrast.getKind() != ContrastKind.CONTRAST_KIND_REFERENCE)
                .map(contrast -> new Captioned(
                        Wording.estimator(curve.getEstimator()) + " against " + contrast.getBaseline()
                                + population(contrast),
                        this.<ContrastPoint>byThreshold(point -> point.getThreshold())
                                .add("difference", point -> risk.apply(ValuePart.ESTIMATE.of(point.getDifference())))
                                .add("its band", point -> Wording.limits(point.getDifference(), true, risk))
                                .add("ratio", point -> ratio.apply(ValuePart.ESTIMATE.of(point.getRatio())))
                                .add("its interval", point -> Wording.limits(point.getRatio(), false, ratio))
                                .add("its band", point -> Wording.limits(point.getRatio(), true, ratio))
                                .addIf(
                                        contrast.getKind() != ContrastKind.CONTRAST_KIND_REFERENCE,
                                        "E-value",
                                        point -> ValuePart.orNaN(point.hasEValue(), point.getEValue()))
                                .addIf(
                                        contrast.getKind() != ContrastKind.CONTRAST_KIND_REFERENCE,
                                        "of limit",
                                        point -> ValuePart.orNaN(point.hasEValueLimit(), point.getEValueLimit()))
                                .add("status", point -> Statuses.join(Statuses.of(point), ", "))
                                .sheet(contrast.getPointsList())))
                .toList();
    }

    private DoubleFunction<String> riskFormat() {
        return words.riskLike(curve.getInference());
    }

    private <R> Columns<R> byThreshold(ToDoubleFunction<R> threshold) {
        return new Columns<R>()
                .add("threshold", row -> words.briefThreshold(threshold.applyAsDouble(row)))
                .addIf(
                        words.file().getLog10Markers(),
                        "log10",
                        row -> Decimals.plain(4, 1).apply(threshold.applyAsDouble(row)));
    }

    private String population(Contrast contrast) {
        if (contrast.getKind() != ContrastKind.CONTRAST_KIND_GROUPS) {
            return "";
        }
        return words.options().getCommonPopulation()
                ? ", both averaged over all groups' covariates"
                : ", each averaged over its own covariates";
    }

    public List<Captioned> tests() {
        return curve.getInference().getRiskTargetsList().stream()
                .filter(target -> target.getTestsCount() > 0)
                .map(target -> new Captioned(
                        Wording.estimator(curve.getEstimator()) + ": p-values for a " + words.quantity() + " of "
                                + words.risk(target.getTarget()) + " or less",
                        this.<ThresholdTest>byThreshold(test -> test.getThreshold())
                                .add("one-sided band", test -> riskFormat().apply(test.getBandUpper()))
                                .add("raw", test -> Wording.pValue(test.getPValue()))
                                .add("step-down", test -> Wording.pValue(test.getStepDownPValue()))
                                .add("fixed sequence", test -> Wording.pValue(test.getFixedSequencePValue()))
                                .add("FDR", test -> Wording.pValue(test.getFdrPValue()))
                                .sheet(target.getTestsList())))
                .toList();
    }

    public Captioned overlap() {
        return new Captioned(
                Wording.estimator(curve.getEstimator()) + ": overlap and balance",
                this.<Point>byThreshold(point -> point.getThreshold())
                        .add(
                                "share reaching it",
                                point -> Decimals.percent(0.5)
                                        .apply(point.getSupport().getShareAbove()))
                        .add("effective n", point -> point.getSupport().getEffectiveSampleSize())
                        .add(
                                "range of g",
                                point -> Decimals.plain(3, 0.5)
                                                .apply(point.getSupport().getMinProbabilityAbove()) + " to "
                                        + Decimals.plain(3, 0.5)
                                                .apply(point.getSupport().getMaxProbabilityAbove()))
                        .add("rows truncated", point -> point.getSupport().getRowsTruncated())
                        .add(
                                "largest imbalance",
                                point -> Decimals.plain(3, 0.5).apply(Wording.imbalance(point)))
                        .sheet(curve.getInference().getPointsList()));
    }

    /** Each learner's weight and out-of-fold loss, averaged over the thresholds. */
    public Captioned learners() {
        Map<NuisanceKind, List<LearnerScore>> scores = Stream.concat(
                        words.sample(curve).getFitsList().stream(),
                        curve.getInference().getPointsList().stream().flatMap(point -> point.getFitsList().stream()))
                .collect(Collectors.groupingBy(
                        FitReport::getKind,
                        LinkedHashMap::new,
                        Collectors.flatMapping(report -> report.getLearnersList().stream(), Collectors.toList())));
        Columns<NuisanceKind> columns = new Columns<NuisanceKind>().add("model", CurveTables::describe);
        scores.values().stream()
                .flatMap(List::stream)
                .map(LearnerScore::getLearner)
                .distinct()
                .forEach(learner -> columns.add(Enums.word(learner), kind -> {
                    List<LearnerScore> own = scores.getOrDefault(kind, List.of()).stream()
                            .filter(score -> score.getLearner() == learner)
                            .toList();
                    OptionalDouble loss = own.stream()
                            .filter(LearnerScore::hasLoss)
                            .mapToDouble(LearnerScore::getLoss)
                            .average();
                    return own.isEmpty()
                            ? ""
                            : Math.round(100
                                            * own.stream()
                                                    .mapToDouble(LearnerScore::getWeight)
                                                    .average()
                                                    .orElse(0)) + "%"
                                    + (loss.isPresent() ? " (" + Text.rounded(loss.getAsDouble(), 4) + ")" : "");
                }));
        return new Captioned(
                "Learners' weights, with out-of-fold log loss in brackets, averaged over thresholds",
                columns.sheet(List.copyOf(scores.keySet())));
    }

    private static String describe(NuisanceKind kind) {
        return switch (kind) {
            case NUISANCE_KIND_OUTCOME -> "outcome (Q)";
            case NUISANCE_KIND_OBSERVATION -> "being observed (G)";
            case NUISANCE_KIND_ABOVE -> "reaching the threshold (g)";
            case NUISANCE_KIND_SEQUENTIAL, NUISANCE_KIND_OUTCOME_ABOVE -> "outcome past the threshold (Qv)";
            case NUISANCE_KIND_OBSERVATION_ABOVE -> "being observed past the threshold (Gv)";
            case NUISANCE_KIND_EVENT_HAZARD -> "event hazard";
            case NUISANCE_KIND_COMPETING_HAZARD -> "competing hazard";
            case NUISANCE_KIND_CENSORING_HAZARD -> "censoring hazard";
            default -> "other";
        };
    }
}
