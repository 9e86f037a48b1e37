package org.limen.nuisance.model;

import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** A convex combination of predictors or, with none, a known constant. */
public record Blend(List<Predictor> members, double[] weights, double constant) {
    public static Blend known(double value) {
        return new Blend(List.of(), new double[0], value);
    }

    public double[] predict(Matrix x, double[] offset) {
        double[] values = Rows.filled(x.rows(), members.isEmpty() ? constant : 0);
        for (int m = 0; m < weights.length; m++) {
            Stats.addScaled(values, weights[m], members.get(m).predict(x, offset));
        }
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] > 1 ? 1 : values[i];
        }
        return values;
    }
}
