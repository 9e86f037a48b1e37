package org.limen.nuisance.model;

import org.limen.core.numeric.Stats;

/** A coefficient times a product of features or, if there are knots, of the steps 1(feature ≥ knot). */
public record Term(double coefficient, int[] features, double[] knots) implements Component {
    public static Term product(double coefficient, int... features) {
        return new Term(coefficient, features, new double[0]);
    }

    /** The term on every row. */
    public double[] values(Matrix x) {
        double[] values = new double[x.rows()];
        addTo(values, x);
        return values;
    }

    @Override
    public void addTo(double[] logit, Matrix x) {
        if (features.length == 1 && knots.length == 0) {
            Stats.addScaled(logit, coefficient, x.columns()[features[0]]);
            return;
        }
        for (int i = 0; i < logit.length; i++) {
            double value = coefficient;
            for (int k = 0; k < features.length; k++) {
                double cell = x.columns()[features[k]][i];
                value *= knots.length == 0 ? cell : cell >= knots[k] ? 1 : 0;
            }
            logit[i] += value;
        }
    }
}
