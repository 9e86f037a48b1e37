package org.limen.nuisance.model;

/** A uniform cubic B-spline of a feature's position among the knots, constant beyond the outer ones. */
public record Spline(int feature, double[] knots, double[] coefficients) implements Component {
    @Override
    public void addTo(double[] logit, Matrix x) {
        new SplineBasis(x.columns()[feature], knots).addTo(logit, coefficients, 0);
    }
}
