package org.limen.core.regression;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.interpolation.LinearInterpolator;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;
import org.limen.core.numeric.Rows;

/**
 * The natural cubic splines on some knots, which are straight beyond the outer two. Each basis function is 1 at its own knot
 * and 0 at the others, so a spline's coefficients are its values at the knots. One knot gives a constant, and two a line.
 */
public final class NaturalSpline {
    private final double[] knots;
    private final List<DoubleUnaryOperator> basis;

    /** @param knots increasing */
    public NaturalSpline(double[] knots) {
        this.knots = knots;
        basis = IntStream.range(0, knots.length)
                .mapToObj(k -> through(knots, Rows.compute(knots.length, j -> j == k ? 1 : 0)))
                .toList();
    }

    public double[] knots() {
        return knots;
    }

    /** Each basis function at one value. */
    public double[] at(double value) {
        return Rows.compute(knots.length, k -> basis.get(k).applyAsDouble(value));
    }

    /** Each basis function, at all the values. */
    public List<double[]> columns(double[] values) {
        return basis.stream()
                .map(function -> Arrays.stream(values).map(function).toArray())
                .toList();
    }

    private static DoubleUnaryOperator through(double[] knots, double[] values) {
        if (knots.length == 1) {
            return x -> values[0];
        }
        PolynomialSplineFunction inside = knots.length == 2
                ? new LinearInterpolator().interpolate(knots, values)
                : new SplineInterpolator().interpolate(knots, values);
        PolynomialSplineFunction slope = inside.polynomialSplineDerivative();
        return x -> {
            double nearest = Math.max(knots[0], Math.min(knots[knots.length - 1], x));
            return inside.value(nearest) + (x - nearest) * slope.value(nearest);
        };
    }
}
