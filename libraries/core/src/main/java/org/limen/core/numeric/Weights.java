package org.limen.core.numeric;

import java.util.Arrays;
import org.limen.core.message.InvalidInput;

/** Puts weights on a scale where their size cannot matter. */
public final class Weights {
    /** A weight this small beside the largest is lost in rounding anyway, and its square would underflow. */
    private static final double NEGLIGIBLE = 1e-30;

    private Weights() {}

    /** Divides weights that are not negative by their mean. */
    public static double[] normalized(double[] weights, String field) {
        double largest = Arrays.stream(weights).max().orElse(0);
        if (largest <= 0) {
            throw InvalidInput.field(InvalidInput.Reason.OUT_OF_RANGE, field, "every weight is 0");
        }
        double[] scaled =
                Rows.compute(weights.length, i -> weights[i] / largest < NEGLIGIBLE ? 0 : weights[i] / largest);
        double mean = Stats.sum(scaled) / scaled.length;
        Arrays.setAll(scaled, i -> scaled[i] / mean);
        return scaled;
    }
}
