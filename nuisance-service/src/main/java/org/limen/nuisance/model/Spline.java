package org.limen.nuisance.model;

/** A uniform cubic B-spline of a feature's position among the knots, constant beyond the outer ones. */
public record Spline(int feature, double[] knots, double[] coefficients) implements Component {
    /** The interval that a value lies in, plus how far into it. */
    public static double position(double[] knots, double value) {
        int k = 0;
        for (int j = 1; j < knots.length - 1; j++) {
            // The sign bit counts without a branch, which would be mispredicted.
            k += 1 + (int) (Double.doubleToRawLongBits(value - knots[j] + 0.0) >> 63);
        }
        double t = (value - knots[k]) / (knots[k + 1] - knots[k]);
        return k + (t < 0 ? 0 : t > 1 ? 1 : t);
    }

    /** The spline with these coefficients, at a position. Only four basis functions are not zero there. */
    public static double value(double[] coefficients, double position) {
        int k = Math.min((int) position, coefficients.length - 4);
        double t = position - k;
        double s = 1 - t;
        return (s * s * s * coefficients[k] + t * t * t * coefficients[k + 3]) * (1.0 / 6)
                + (2.0 / 3 - t * t * (1 - t / 2)) * coefficients[k + 1]
                + (2.0 / 3 - s * s * (1 - s / 2)) * coefficients[k + 2];
    }

    @Override
    public void addTo(double[] logit, Matrix x) {
        double[] column = x.columns()[feature];
        for (int i = 0; i < logit.length; i++) {
            logit[i] += value(coefficients, position(knots, column[i]));
        }
    }
}
