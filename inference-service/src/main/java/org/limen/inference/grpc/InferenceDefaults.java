package org.limen.inference.grpc;

import java.util.Optional;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveQuestions;
import org.limen.inference.stats.Link;
import org.limen.inference.stats.Scale;
import org.limen.support.Enums;
import org.limen.support.Limits;
import org.limen.support.Vectors;
import org.limen.v1.BandMethod;
import org.limen.v1.Direction;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Monotone;
import org.limen.v1.Range;
import org.limen.v1.Variance;

/** Checks {@code InferenceOptions} and fills in the defaults. */
final class InferenceDefaults {
    private static final int MOST_TARGETS = 10;

    private InferenceDefaults() {}

    /** {@code field} is the options' path in the request, with its trailing dot. */
    static InferenceOptions resolve(InferenceOptions given, String field) {
        Range range = given.hasOutcomeRange()
                ? given.getOutcomeRange()
                : Range.newBuilder().setHigh(1).build();
        double width = range.getHigh() - range.getLow();
        if (!(width > 1e-30 && width < 1e30 && width > 1e-6 * Math.abs(range.getLow()))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    field + "outcome_range",
                    "it needs a finite low end clearly under a finite high end");
        }
        if (given.hasTestRange()
                && !(given.getTestRange().getLow() <= given.getTestRange().getHigh())) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    field + "test_range",
                    "its low end must not be over its high end");
        }
        InvalidInput.requireAtMost(field + "risk_targets", given.getRiskTargetsCount(), MOST_TARGETS, "targets");
        for (double target : given.getRiskTargetsList()) {
            if (!(target > range.getLow() && target < range.getHigh())) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        field + "risk_targets",
                        "a target must lie strictly between " + Text.number(range.getLow()) + " and "
                                + Text.number(range.getHigh()) + ", but one is " + Text.number(target));
            }
        }
        InvalidInput.requireAtMost(
                field + "interpolate_at", given.getInterpolateAtCount(), Limits.MAX_THRESHOLDS, "values");
        Vectors.finite(given.getInterpolateAtList(), field + "interpolate_at");
        return given.toBuilder()
                .setLevel(InvalidInput.requireRange(
                        field + "level", given.hasLevel() ? given.getLevel() : 0.95, 0.5, 0.9999))
                .setScale(Enums.resolve(given.getScale(), org.limen.v1.Scale.SCALE_LOGIT, field + "scale"))
                .setDirection(Enums.resolve(given.getDirection(), Direction.DIRECTION_ABOVE, field + "direction"))
                .setMonotone(Enums.resolve(given.getMonotone(), Monotone.MONOTONE_UNSPECIFIED, field + "monotone"))
                .setBandMethod(
                        Enums.resolve(given.getBandMethod(), BandMethod.BAND_METHOD_GAUSSIAN, field + "band_method"))
                .setVariance(Enums.resolve(given.getVariance(), Variance.VARIANCE_ROBUST, field + "variance"))
                .setOutcomeRange(range)
                .build();
    }

    /** The scale of a risk, or of a score's mean. */
    static Scale scale(InferenceOptions resolved) {
        double low = resolved.getOutcomeRange().getLow();
        double high = resolved.getOutcomeRange().getHigh();
        return new Scale(
                resolved.getScale() == org.limen.v1.Scale.SCALE_LOGIT ? Link.logit(low, high) : Link.LINEAR, low, high);
    }

    static Confidence confidence(InferenceOptions resolved, long seed, Cancellation cancellation) {
        return new Confidence(
                resolved.getLevel(),
                resolved.getVariance() == Variance.VARIANCE_ROBUST,
                resolved.getBandMethod() == BandMethod.BAND_METHOD_MULTIPLIER,
                seed,
                cancellation);
    }

    static CurveQuestions questions(InferenceOptions resolved) {
        return new CurveQuestions(
                resolved.getDirection() == Direction.DIRECTION_ABOVE,
                resolved.getMonotone() == Monotone.MONOTONE_UNSPECIFIED
                        ? Optional.empty()
                        : Optional.of(Enums.toPlain(resolved.getMonotone(), CurveQuestions.Trend.class)),
                resolved.getRiskTargetsList(),
                resolved.hasTestRange() ? resolved.getTestRange().getLow() : Double.NEGATIVE_INFINITY,
                resolved.hasTestRange() ? resolved.getTestRange().getHigh() : Double.POSITIVE_INFINITY,
                Stats.distinct(Vectors.array(resolved.getInterpolateAtList())));
    }

    /** The memory of the Monte Carlo draws and the matrices behind a curve's band and tests. */
    static long bandBytes(long thresholds) {
        return thresholds * (400_000 + 80 * thresholds);
    }
}
