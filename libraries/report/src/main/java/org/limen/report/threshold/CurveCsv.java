package org.limen.report.threshold;

import java.util.List;
import java.util.function.Function;
import org.limen.report.CsvKeys;
import org.limen.report.Statuses;
import org.limen.report.Target;
import org.limen.report.Wording;
import org.limen.report.table.Columns;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.support.Enums;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Contrast;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.Point;
import org.limen.v1.ResultFile;
import org.limen.v1.RiskTargetResult;
import org.limen.v1.Support;
import org.limen.v1.ThresholdTest;

/** The threshold curves as tables for programs. */
public final class CurveCsv {
    private final Wording words;
    private final List<Curve> curves;
    private final AnalysisOptions options;
    private final boolean logarithmic;
    private final boolean current;

    private record ContrastRow(Curve curve, Contrast contrast, ContrastPoint point) {}

    private record TestRow(Curve curve, RiskTargetResult target, ThresholdTest test) {
        Point point() {
            return curve.getInference().getPointsList().stream()
                    .filter(point -> point.getThreshold() == test.getThreshold())
                    .findFirst()
                    .orElse(Point.getDefaultInstance());
        }
    }

    CurveCsv(Wording words) {
        this.words = words;
        ResultFile file = words.file();
        curves = file.getResult().getCurvesList();
        options = file.getResult().getProvenance().getOptions();
        logarithmic = file.getLog10Markers();
        current = words.isCurrent();
    }

    public Sheet results() {
        boolean monotone = options.getInference().getMonotoneValue() != 0;
        Columns<PointRow> columns = keys(PointRow::curve, row -> row.point().getThreshold())
                .add("n_above", row -> row.support(Support::getRowsAbove))
                .add("events_above", row -> row.support(Support::getEventsAbove))
                .addValue(true, "", row -> row.point().getRisk(), ValuePart.values())
                .add("status", row -> Enums.shortName(row.point().getStatus()));
        return extras(columns, PointRow::curve, row -> row.point().getThreshold())
                .addIf(
                        options.getInference().getInterpolateAtCount() > 0,
                        "interpolated",
                        row -> row.interpolated() ? "TRUE" : "FALSE")
                .addValue(options.hasReference(), "efficacy", PointRow::efficacy, ValuePart.values())
                .addValue(
                        monotone,
                        "monotone",
                        row -> row.point().getMonotone(),
                        ValuePart.ESTIMATE,
                        ValuePart.BAND_LOWER,
                        ValuePart.BAND_UPPER)
                .addValue(
                        options.hasBootstrapReplicates(),
                        "bootstrap",
                        row -> row.point().getBootstrap(),
                        ValuePart.SE,
                        ValuePart.LOWER,
                        ValuePart.UPPER,
                        ValuePart.BAND_LOWER,
                        ValuePart.BAND_UPPER)
                .add("share_above", row -> row.support(Support::getShareAbove))
                .add("effective_n", row -> row.support(Support::getEffectiveSampleSize))
                .add("g_min", row -> row.support(Support::getMinProbabilityAbove))
                .add("g_max", row -> row.support(Support::getMaxProbabilityAbove))
                .add("n_truncated", row -> row.support(Support::getRowsTruncated))
                .add("max_imbalance", row -> Wording.imbalance(row.point()))
                .addSpread(current, "", row -> row.point().getRisk())
                .addSpread(current && options.hasReference(), "efficacy_", PointRow::efficacy)
                .addValue(
                        current && monotone,
                        "monotone",
                        row -> row.point().getMonotone(),
                        ValuePart.LOWER,
                        ValuePart.UPPER)
                .addValue(
                        current && monotone && options.hasReference(),
                        "monotone_efficacy",
                        PointRow::monotoneEfficacy,
                        ValuePart.ESTIMATE,
                        ValuePart.LOWER,
                        ValuePart.UPPER,
                        ValuePart.BAND_LOWER,
                        ValuePart.BAND_UPPER)
                .addIf(current, "all_statuses", row -> Statuses.join(Statuses.of(row.point()), ";"))
                .addIf(
                        words.isAfter("0.2.0"),
                        "jump_at",
                        row -> row.point().hasJumpAt() ? row.point().getJumpAt() : Double.NaN)
                .sheet(curves.stream()
                        .flatMap(curve -> PointRow.of(curve).stream())
                        .toList());
    }

    public Sheet contrasts() {
        Columns<ContrastRow> columns = keys(
                        ContrastRow::curve, row -> row.point().getThreshold())
                .add("contrast", row -> Enums.word(row.contrast().getKind()))
                .add("baseline", row -> row.contrast().getBaseline())
                .addValue(true, "difference", row -> row.point().getDifference(), ValuePart.values())
                .addValue(true, "ratio", row -> row.point().getRatio(), ValuePart.values())
                .add(
                        "e_value",
                        row -> ValuePart.orNaN(
                                row.point().hasEValue(), row.point().getEValue()))
                .add(
                        "e_value_limit",
                        row -> ValuePart.orNaN(
                                row.point().hasEValueLimit(), row.point().getEValueLimit()))
                .add("status", row -> Enums.shortName(row.point().getStatus()));
        return extras(columns, ContrastRow::curve, row -> row.point().getThreshold())
                .addSpread(current, "difference_", row -> row.point().getDifference())
                .addSpread(current, "ratio_", row -> row.point().getRatio())
                .addIf(current, "all_statuses", row -> Statuses.join(Statuses.of(row.point()), ";"))
                .sheet(curves.stream()
                        .flatMap(curve -> curve.getContrastsList().stream()
                                .flatMap(contrast -> contrast.getPointsList().stream()
                                        .map(point -> new ContrastRow(curve, contrast, point))))
                        .toList());
    }

    public Sheet tests() {
        Columns<TestRow> columns = keys(TestRow::curve, row -> row.test().getThreshold())
                .add("risk_target", row -> row.target().getTarget())
                .add("one_sided_band_upper", row -> row.test().getBandUpper())
                .add("p", row -> row.test().getPValue())
                .add("p_step_down", row -> row.test().getStepDownPValue())
                .add("p_fixed_sequence", row -> row.test().getFixedSequencePValue())
                .add("p_fdr", row -> row.test().getFdrPValue());
        return extras(columns, TestRow::curve, row -> row.test().getThreshold())
                .add("status", row -> Enums.shortName(row.point().getStatus()))
                .addIf(current, "all_statuses", row -> Statuses.join(Statuses.of(row.point()), ";"))
                .sheet(curves.stream()
                        .flatMap(curve -> curve.getInference().getRiskTargetsList().stream()
                                .flatMap(target ->
                                        target.getTestsList().stream().map(test -> new TestRow(curve, target, test))))
                        .toList());
    }

    public Sheet markers() {
        Columns<Curve> columns = CsvKeys.<Curve>of(words, curve -> curve)
                .addIf(options.getHorizonsCount() > 0, "horizon", Curve::getHorizon)
                .add("n", curve -> (double) words.sample(curve).getRowsWithMarker())
                .add("events", curve -> (double) words.sample(curve).getEventsWithMarker())
                .add(
                        "p",
                        curve -> ValuePart.orNaN(
                                curve.getInference().hasFlatPValue(),
                                curve.getInference().getFlatPValue()))
                .add("p_step_down", curve -> ValuePart.orNaN(curve.hasFlatFamilyPValue(), curve.getFlatFamilyPValue()))
                .add("p_fdr", curve -> ValuePart.orNaN(curve.hasFlatFdrPValue(), curve.getFlatFdrPValue()));
        List<Target> targets = Target.of(curves.get(0));
        for (int t = 0; t < targets.size(); t++) {
            int position = t;
            Function<Curve, Target> target = curve -> Target.of(curve).get(position);
            String name = targets.get(t).name() + "_threshold";
            columns.add(name, target.andThen(Target::threshold))
                    .add(name + "_after", target.andThen(Target::excluded))
                    .add(name + "_from", target.andThen(Target::from))
                    .add(name + "_to", target.andThen(Target::to))
                    .add(name + "_open", target.andThen(found -> found.isOpenAtStart() ? "TRUE" : "FALSE"))
                    .addIf(logarithmic, name + "_natural", target.andThen(found -> CsvKeys.natural(found.threshold())));
        }
        return columns.add("thresholds", curve -> (double) curve.getInference().getPointsCount())
                .add("thresholds_ok", curve -> (double) Statuses.countOk(curve))
                .add("all_statuses", curve -> Statuses.join(Statuses.of(curve), ";"))
                .sheet(curves);
    }

    private <R> Columns<R> keys(Function<R, Curve> curve, Function<R, Double> threshold) {
        return CsvKeys.of(words, curve).add("threshold", threshold::apply);
    }

    private <R> Columns<R> extras(Columns<R> columns, Function<R, Curve> curve, Function<R, Double> threshold) {
        return columns.addIf(
                        options.getHorizonsCount() > 0,
                        "horizon",
                        row -> curve.apply(row).getHorizon())
                .addIf(logarithmic, "threshold_natural", row -> CsvKeys.natural(threshold.apply(row)));
    }
}
