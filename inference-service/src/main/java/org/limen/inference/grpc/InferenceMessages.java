package org.limen.inference.grpc;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.limen.core.message.Standing;
import org.limen.core.numeric.Stats;
import org.limen.inference.stats.BandedCurve;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Crossing;
import org.limen.inference.stats.RiskEstimate;
import org.limen.inference.stats.TargetTest;
import org.limen.inference.stats.Uncertain;
import org.limen.support.Enums;
import org.limen.support.Vectors;
import org.limen.v1.ContrastPoint;
import org.limen.v1.CurveInference;
import org.limen.v1.Direction;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Monotone;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskTargetResult;
import org.limen.v1.Value;

/** Writes the statistics' results as messages, with "no value" as an unset field. */
public final class InferenceMessages {
    private InferenceMessages() {}

    /** The points still lack their support. */
    public static CurveInference.Builder curve(
            List<RiskEstimate> estimates, BandedCurve curve, InferenceOptions options) {
        CurveInference.Builder out = CurveInference.newBuilder();
        Uncertain[] monotone = options.getMonotone() == Monotone.MONOTONE_UNSPECIFIED
                ? null
                : curve.monotone(options.getMonotone() == Monotone.MONOTONE_INCREASING);
        for (int j = 0; j < estimates.size(); j++) {
            Point.Builder point = out.addPointsBuilder()
                    .setThreshold(estimates.get(j).threshold())
                    .setStatus(status(estimates.get(j).standing()))
                    .setRisk(value(curve.value(j)));
            if (monotone != null) {
                point.setMonotone(value(monotone[j]));
            }
        }
        for (double threshold : Stats.distinct(Vectors.array(options.getInterpolateAtList()))) {
            BandedCurve.Interpolated point = curve.interpolate(threshold);
            out.addInterpolatedBuilder()
                    .setThreshold(threshold)
                    .setStatus(status(point.standing()))
                    .setRisk(value(point.value()));
        }
        options.getRiskTargetsList().forEach(target -> out.addRiskTargets(target(curve, target, options)));
        set(curve.criticalValue(), out::setCriticalValue);
        set(curve.flatPValue(), out::setFlatPValue);
        return out;
    }

    public static ContrastPoint contrast(Comparison comparison) {
        ContrastPoint.Builder out = ContrastPoint.newBuilder()
                .setThreshold(comparison.threshold())
                .setStatus(status(comparison.standing()))
                .setDifference(value(comparison.difference()))
                .setRatio(value(comparison.ratio()))
                .setEfficacy(value(comparison.ratio().complement()));
        set(Comparison.eValue(comparison.ratio().estimate()), out::setEValue);
        set(comparison.eValueOfLimit(), out::setEValueLimit);
        return out.build();
    }

    public static Value value(Uncertain value) {
        Value.Builder out = Value.newBuilder();
        set(value.estimate(), out::setEstimate);
        set(value.standardError(), out::setStandardError);
        set(value.lower(), out::setLower);
        set(value.upper(), out::setUpper);
        set(value.bandLower(), out::setBandLower);
        set(value.bandUpper(), out::setBandUpper);
        return out.build();
    }

    public static void set(double value, DoubleConsumer field) {
        if (Double.isFinite(value)) {
            field.accept(value);
        }
    }

    private static RiskTargetResult target(BandedCurve curve, double target, InferenceOptions options) {
        boolean above = options.getDirection() == Direction.DIRECTION_ABOVE;
        TargetTest test = TargetTest.of(
                curve,
                target,
                options.hasTestRange() ? options.getTestRange().getLow() : Double.NEGATIVE_INFINITY,
                options.hasTestRange() ? options.getTestRange().getHigh() : Double.POSITIVE_INFINITY,
                above);
        RiskTargetResult.Builder out = RiskTargetResult.newBuilder()
                .setTarget(target)
                .setPValue(test.pValue())
                .setRejected(test.rejected());
        set(test.critical(), out::setCriticalValue);
        for (TargetTest.Row row : test.rows()) {
            out.addTestsBuilder()
                    .setThreshold(row.threshold())
                    .setBandUpper(row.bandUpper())
                    .setPValue(row.pValue())
                    .setStepDownPValue(row.stepDown())
                    .setFixedSequencePValue(row.fixedSequence())
                    .setFdrPValue(row.falseDiscovery());
        }
        Crossing crossing = Crossing.of(curve, target, above);
        set(crossing.threshold(), out::setThreshold);
        set(crossing.firstPlausible(), out::setFirstPlausible);
        set(crossing.firstCertain(), out::setFirstCertain);
        set(crossing.lastExcluded(), out::setLastExcluded);
        return out.build();
    }

    private static PointStatus status(Standing standing) {
        return Enums.toContract(standing, PointStatus.class);
    }
}
