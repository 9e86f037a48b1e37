package org.limen.inference.workflow;

import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Study;

/**
 * What the steps of one analysis share.
 *
 * @param notices takes them from any thread
 */
public record Job(
        Preparation prepared, Nuisances nuisances, Targeting targeting, Progress progress, Consumer<Notice> notices) {
    public Question question() {
        return prepared.question();
    }

    public Study study() {
        return prepared.study();
    }

    public Direction direction() {
        return study().direction();
    }

    /** The same job, asking for one estimator. */
    Job only(Estimator estimator) {
        return new Job(
                new Preparation(
                        study(),
                        prepared.designs(),
                        question().only(estimator),
                        prepared.estimands(),
                        prepared.notices()),
                nuisances,
                targeting,
                progress,
                notices);
    }
}
