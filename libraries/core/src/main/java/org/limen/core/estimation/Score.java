package org.limen.core.estimation;

/**
 * How one learner did on one regression.
 *
 * @param loss the weighted out-of-fold log loss; NaN if nothing was held out or the learner failed
 * @param failure why it dropped out, or empty
 */
public record Score(LearnerType learner, double loss, double weight, String failure) {}
