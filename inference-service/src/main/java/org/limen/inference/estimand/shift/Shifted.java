package org.limen.inference.estimand.shift;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.inference.estimand.marker.MarkerShape;

/**
 * The markers after one shift. People in a tie at a limit stay there, since their true values are not known, and a value that
 * is moved past a limit joins its tie.
 *
 * @param onSteps false if the marker moves in steps, and the shift lands between them
 */
record Shifted(double[] marker, boolean isNone, boolean onSteps) {

    /** Logarithms of dilutions are rounded, so a value within this share of a step's width is that step. */
    private static final double SLACK = 0.1;

    static Shifted of(double[] own, MarkerShape shape, double by) {
        double[] limits = shape.limits();
        double[] insides = Arrays.stream(limits).map(shape::beside).toArray();
        double[] steps = shape.isInSteps() ? shape.ties() : new double[0];
        double slack = SLACK
                * IntStream.range(1, steps.length)
                        .mapToDouble(k -> steps[k] - steps[k - 1])
                        .min()
                        .orElse(0);
        double[] moved = Arrays.stream(own)
                .map(value -> {
                    if (Arrays.stream(limits).anyMatch(limit -> limit == value)) {
                        return value;
                    }
                    return Arrays.stream(steps)
                            .filter(step -> Math.abs(step - value - by) <= slack)
                            .findFirst()
                            .orElse(value + by);
                })
                .toArray();
        // A whole step takes most people to another step, or off either end.
        int between = Rows.where(
                        own.length,
                        i -> steps.length > 0
                                && moved[i] > steps[0]
                                && moved[i] < steps[steps.length - 1]
                                && !shape.isTie(moved[i]))
                .length;
        int landed = Rows.where(own.length, i -> moved[i] != own[i] && shape.isTie(moved[i])).length;
        for (int k = 0; k < limits.length; k++) {
            double limit = limits[k];
            double inside = insides[k];
            Arrays.setAll(moved, i -> (limit < inside ? moved[i] < inside : moved[i] > inside) ? limit : moved[i]);
        }
        boolean none = Arrays.equals(own, moved);
        return new Shifted(moved, none, between <= landed && (by == 0 || !none || steps.length == 0));
    }
}
