package org.limen.nuisance.model;

import java.util.List;
import org.limen.core.numeric.Logistic;

/** What one learner fits: a probability whose logit is an offset, an intercept and the components. */
public record Predictor(double intercept, List<Component> components) {
    public double[] predict(Matrix x, double[] offset) {
        double[] values = offset.clone();
        for (Component component : components) {
            component.addTo(values, x);
        }
        for (int i = 0; i < values.length; i++) {
            // Opposite infinities need features absurdly far from the training rows; they cancel.
            values[i] = Logistic.expit(intercept + (Double.isNaN(values[i]) ? 0 : values[i]));
        }
        return values;
    }
}
