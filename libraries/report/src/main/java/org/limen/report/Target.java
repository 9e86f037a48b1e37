package org.limen.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limen.report.table.Columns;
import org.limen.report.table.ValuePart;
import org.limen.v1.Contrast;
import org.limen.v1.Curve;
import org.limen.v1.CurveInference;
import org.limen.v1.EfficacyTargetResult;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskAtCurve;
import org.limen.v1.RiskTargetResult;

/**
 * Where a curve first reaches a level of risk or of efficacy. NaN means "not reached".
 *
 * @param from the first threshold that the band does not rule out
 * @param to the first whose whole band reaches the level
 * @param excluded the last that is ruled out before {@code from}; NaN if none was tried
 */
public record Target(boolean ofEfficacy, double level, double threshold, double from, double to, double excluded) {
    /** Those of risk, and then those of efficacy. */
    public static List<Target> of(Curve curve) {
        return of(curve.getInference(), Wording.reference(curve).orElse(Contrast.getDefaultInstance()));
    }

    public static List<Target> of(RiskAtCurve curve) {
        return of(curve.getInference(), curve.getAgainstReference());
    }

    public static List<Target> of(CurveInference curve, Contrast reference) {
        return Stream.concat(
                        curve.getRiskTargetsList().stream().map(Target::of),
                        reference.getEfficacyTargetsList().stream().map(Target::of))
                .toList();
    }

    public static Target of(RiskTargetResult found) {
        return new Target(
                false,
                found.getTarget(),
                ValuePart.orNaN(found.hasThreshold(), found.getThreshold()),
                ValuePart.orNaN(found.hasFirstPlausible(), found.getFirstPlausible()),
                ValuePart.orNaN(found.hasFirstCertain(), found.getFirstCertain()),
                ValuePart.orNaN(found.hasLastExcluded(), found.getLastExcluded()));
    }

    private static Target of(EfficacyTargetResult found) {
        return new Target(
                true,
                found.getTarget(),
                ValuePart.orNaN(found.hasThreshold(), found.getThreshold()),
                ValuePart.orNaN(found.hasFirstPlausible(), found.getFirstPlausible()),
                ValuePart.orNaN(found.hasFirstCertain(), found.getFirstCertain()),
                ValuePart.orNaN(found.hasLastExcluded(), found.getLastExcluded()));
    }

    /** Goes on with a table's columns for one target a row; {@code noun} names the place along the curve. */
    public static <R> Columns<R> csv(Columns<R> keys, Wording words, String noun, Function<R, Target> target) {
        return keys.add("quantity", target.andThen(each -> each.ofEfficacy ? "efficacy" : "risk"))
                .add("target", target.andThen(Target::level))
                .add(noun, target.andThen(Target::threshold))
                .addIf(
                        words.file().getLog10Markers(),
                        noun + "_natural",
                        target.andThen(each -> CsvKeys.natural(each.threshold)))
                .add(noun + "_after", target.andThen(Target::excluded))
                .add(noun + "_from", target.andThen(Target::from))
                .add(noun + "_to", target.andThen(Target::to));
    }

    /** Those of the point at which it is first reached; none if it is not. */
    public List<PointStatus> statusesIn(CurveInference curve) {
        return curve.getPointsList().stream()
                .filter(point -> point.getThreshold() == threshold)
                .findFirst()
                .map(Statuses::of)
                .orElse(List.of());
    }

    /** The start of its columns' names, such as {@code risk_0.02}. */
    public String name() {
        return (ofEfficacy ? "efficacy_" : "risk_")
                + BigDecimal.valueOf(level).stripTrailingZeros().toPlainString();
    }

    /** Whether nothing looser than {@code from} was tried, so that nothing looser is ruled out. */
    public boolean isOpenAtStart() {
        return !Double.isNaN(from) && Double.isNaN(excluded);
    }
}
