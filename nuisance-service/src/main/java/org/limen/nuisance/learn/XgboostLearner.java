package org.limen.nuisance.learn;

import java.util.List;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Predictor;

/** Boosted trees, started from the mean's logit. A validation fifth picks the depth and the number of rounds. */
record XgboostLearner(List<Integer> depths, int rounds, double learningRate, int patience) implements Learner {
    /** A round must gain this share of the loss that could be explained at all. */
    private static final double LEAST_GAIN = 3e-4;

    @Override
    public Predictor fit(TrainingSet data) {
        Predictor best = LinearLearner.mean(data);
        TrainingSet.Split split = data.split();
        if (split == null) {
            return best;
        }
        double intercept = best.intercept();
        double startingLoss = split.validation().loss(best);
        double gain = LEAST_GAIN * Math.min(startingLoss, data.dispersion() / 2);
        double bestLoss = startingLoss;
        boolean ownMargins = !Stats.isConstant(data.offset());
        try (NativeMatrix training = new NativeMatrix(split.training(), intercept, ownMargins);
                NativeMatrix validation = new NativeMatrix(split.validation(), intercept, ownMargins)) {
            for (int depth : depths) {
                try (NativeBooster booster = new NativeBooster(training, validation, depth, learningRate)) {
                    double lowest = startingLoss;
                    int kept = 0;
                    for (int round = 1; round <= Math.min(rounds, kept + patience); round++) {
                        data.cancellation().check();
                        double loss = booster.grow();
                        if (loss < lowest - gain) {
                            lowest = loss;
                            kept = round;
                        }
                    }
                    if (lowest < bestLoss) {
                        bestLoss = lowest;
                        best = new Predictor(intercept, booster.trees(kept));
                    }
                }
            }
            return best;
        } catch (XGBoostError e) {
            // Its text holds a native stack trace.
            throw new LearnerFailure("XGBoost refused the data");
        } catch (LinkageError e) {
            throw new LearnerFailure(
                    "XGBoost's native library did not load; it needs glibc, libgomp1 (libomp on macOS) and a writable temp folder",
                    true);
        }
    }
}
