package org.limen.nuisance.learn;

import org.limen.nuisance.model.Predictor;

/** A regression method for outcomes in [0, 1]. */
@FunctionalInterface
public interface Learner {
    /** Throws {@link LearnerFailure} if it cannot be fitted to this data. */
    Predictor fit(TrainingSet data);
}
