package org.limen.nuisance.learn;

import java.util.List;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Term;

/** Offers steps to a learner as further columns. It must give each two-valued column a single linear term. */
public record WithSteps(Learner learner, List<Term> steps) implements Learner {
    @Override
    public Predictor fit(TrainingSet data) {
        int width = data.x().width();
        Matrix x = data.x()
                .append(steps.stream().map(step -> step.values(data.x())).toArray(double[][]::new));
        Predictor fitted = learner.fit(new TrainingSet(
                x, data.y(), data.weights(), data.offset(), data.units(), data.seed(), data.cancellation()));
        return new Predictor(
                fitted.intercept(),
                fitted.components().stream()
                        .map(part -> {
                            if (part instanceof Term term && term.features()[0] >= width) {
                                Term step = steps.get(term.features()[0] - width);
                                return new Term(term.coefficient() * step.coefficient(), step.features(), step.knots());
                            }
                            return part;
                        })
                        .toList());
    }
}
