package org.limen.inference.workflow;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.limen.core.message.Notice;
import org.limen.core.work.Workers;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Study;

/**
 * What the steps of one analysis share.
 *
 * @param notices takes them from any thread
 */
public record Job(
        Preparation prepared,
        Nuisances nuisances,
        Targeting targeting,
        Pace pace,
        Workers workers,
        Progress progress,
        Consumer<Notice> notices) {
    public Question question() {
        return prepared.question();
    }

    public Study study() {
        return prepared.study();
    }

    public Direction direction() {
        return study().direction();
    }

    /** Cuts the positions of some thresholds into batches, and joins what {@code work} makes of each. */
    public <T> List<T> inBatches(int[] positions, int rows, Function<int[], List<T>> work) {
        int size = pace.batchSize(positions.length, rows);
        return workers
                .map(
                        (positions.length + size - 1) / size,
                        batch -> work.apply(Arrays.copyOfRange(
                                positions, batch * size, Math.min(positions.length, (batch + 1) * size))))
                .stream()
                .flatMap(List::stream)
                .toList();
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
                pace,
                workers,
                progress,
                notices);
    }
}
