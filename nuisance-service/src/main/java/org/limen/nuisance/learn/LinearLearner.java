package org.limen.nuisance.learn;

import java.util.ArrayList;
import java.util.List;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Term;

/** Main-terms logistic regression. With no ridge it is R's {@code glm}. */
record LinearLearner(double ridge) implements Learner {
    @Override
    public Predictor fit(TrainingSet data) {
        double[] beta = coefficients(data);
        return new Predictor(beta[0], mainTerms(beta, data.x().width()));
    }

    /** The intercept alone: the weighted mean. */
    static Predictor mean(TrainingSet data) {
        double intercept = data.startingIntercept();
        if (!Stats.isConstant(data.offset())) {
            intercept =
                    new LinearLearner(0).coefficients(new Matrix(new double[0][], data.y().length), data, intercept)[0];
        }
        return new Predictor(intercept, List.of());
    }

    double[] coefficients(TrainingSet data) {
        return data.linearFits().computeIfAbsent(ridge, key -> coefficients(data.x(), data, data.startingIntercept()));
    }

    double[] coefficients(Matrix x, TrainingSet data, double... start) {
        Design design = new Design(x, List.of());
        return Newton.fit(
                design, data, new Penalty(design, ridge), ridge == 0 ? Newton.EXACT : Newton.STATISTICAL, start);
    }

    static List<Component> mainTerms(double[] beta, int width) {
        List<Component> terms = new ArrayList<>();
        for (int j = 0; j < width; j++) {
            terms.add(Term.product(beta[j + 1], j));
        }
        return terms;
    }
}
