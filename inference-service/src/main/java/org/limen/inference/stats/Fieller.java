package org.limen.inference.stats;

import java.util.List;
import java.util.Optional;

/** Fieller's interval for the ratio of two estimates' logarithms, which stays right where the delta method's would not. */
public final class Fieller {

    private Fieller() {}

    /** For log(top) / log(bottom), of two positive estimates with errors. Absent where the bottom's interval holds 1. */
    public static Optional<Uncertain> ofLogarithms(Estimate top, Estimate bottom, Confidence confidence) {
        Spread over = Spread.of(top, confidence);
        Spread under = Spread.of(bottom, confidence);
        double x = Math.log(top.value());
        double y = Math.log(bottom.value());
        double errorX = over.intervalError() / top.value();
        double errorY = under.intervalError() / bottom.value();
        double correlation =
                Influence.covariance(List.of(top.influence(), bottom.influence()), confidence.cancellation())[0][1]
                        / over.standardError()
                        / under.standardError();
        double square =
                Math.pow(Student.fromNormal(confidence.pointwise(), Math.min(over.degrees(), under.degrees())), 2);
        // The limits are the roots of (x − r y)² = t² Var(x − r y).
        double a = y * y - square * errorY * errorY;
        double b = x * y - square * correlation * errorX * errorY;
        double reach = Math.sqrt(Math.max(0, b * b - a * (x * x - square * errorX * errorX)));
        double standardError = top.influence()
                .times(1 / top.value() / y)
                .plus(-x / y / y / bottom.value(), bottom.influence())
                .standardError();
        return a > 0
                ? Optional.of(
                        new Uncertain(x / y, standardError, (b - reach) / a, (b + reach) / a, Double.NaN, Double.NaN))
                : Optional.empty();
    }
}
