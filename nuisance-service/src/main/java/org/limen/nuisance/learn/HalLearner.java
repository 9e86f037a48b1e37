package org.limen.nuisance.learn;

import java.util.List;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Term;

/** The Highly Adaptive Lasso. Its penalty is chosen on a validation fifth, then it is refitted on all rows. */
record HalLearner(int knots, int degree) implements Learner {
    private static final double SHRINK = 0.75;
    private static final int MOST_PENALTIES = 20;
    private static final int PATIENCE = 3;

    @Override
    public Predictor fit(TrainingSet data) {
        Predictor fitted = LinearLearner.mean(data);
        TrainingSet.Split split = data.split();
        if (split == null) {
            return fitted;
        }
        List<Term> terms = HalBasis.terms(data.x(), knots, degree);
        StepLasso trial = new StepLasso(split.training(), terms);
        double largest = trial.largestPenalty();
        double bestLoss = split.validation().loss(LinearLearner.mean(split.training()));
        int best = 0;
        for (int step = 1; step <= Math.min(MOST_PENALTIES, best + PATIENCE); step++) {
            double loss = split.validation().loss(trial.solve(largest * Math.pow(SHRINK, step)));
            if (loss < bestLoss) {
                bestLoss = loss;
                best = step;
            }
        }
        if (best > 0) {
            StepLasso lasso = new StepLasso(data, terms);
            for (int step = 1; step <= best; step++) {
                fitted = lasso.solve(largest * Math.pow(SHRINK, step));
            }
        }
        return fitted;
    }
}
