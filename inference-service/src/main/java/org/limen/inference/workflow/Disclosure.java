package org.limen.inference.workflow;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.limen.core.numeric.Rows;
import org.limen.core.work.Cancellation;
import org.limen.inference.stats.Influence;
import org.limen.inference.study.Outcome;

/**
 * Hands one cohort's {@link Detail}s, from any thread, to a caller who has asked for them.
 *
 * @param rows the cohort's rows in the table
 */
public record Disclosure(Optional<Consumer<Detail>> sink, String group, String marker, int[] rows) {
    static final Disclosure NONE = new Disclosure(Optional.empty(), "", "", new int[0]);

    /** What all of a split's estimates share. */
    void split(Fits fits) {
        Split split = fits.split;
        if (sink.isEmpty()) {
            return;
        }
        int[] sampled = Rows.pick(rows, split.weighting.sampled());
        send(
                Detail.Kind.FOLDS,
                split.number,
                Detail.Topic.COHORT,
                rows,
                Rows.compute(rows.length, i -> split.folds[i]));
        send(Detail.Kind.WEIGHTS, split.number, Detail.Topic.COHORT, sampled, split.weighting.weights());
        fits.outcome.forEach((kind, fitted) -> {
            for (int k = 0; k < fitted.vectors().size(); k++) {
                OptionalDouble time =
                        fits.timeGrid.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(fits.timeGrid[k]);
                Detail.Topic topic = new Detail.Topic(Optional.empty(), time, Optional.empty(), Optional.of(kind));
                send(
                        Detail.Kind.NUISANCE,
                        split.number,
                        topic,
                        sampled,
                        fitted.vectors().get(k));
            }
        });
    }

    /** Returns the cell. */
    public Cell estimate(Split split, Cell cell, Targeting.Entry entry, Targeting.Targeted targeted) {
        if (sink.isPresent() && cell.estimate().key().hasDetails()) {
            Outcome outcome = split.weighting.cohort().outcome();
            Detail.Topic topic = topic(cell, outcome);
            int[] sampled = Rows.pick(rows, split.weighting.sampled());
            entry.fits()
                    .forEach((kind, fitted) ->
                            send(Detail.Kind.NUISANCE, split.number, topic.of(kind), sampled, fitted.values()));
            targeted.influence()
                    .ifPresent(influence -> send(
                            Detail.Kind.INFLUENCE,
                            split.number,
                            topic,
                            split.weighting.twoPhase().isPresent() ? rows : sampled,
                            Rows.compute(influence.length, i -> (outcome.high() - outcome.low()) * influence[i])));
        }
        return cell;
    }

    /** {@code cells} are in the order of their curves. */
    void covariances(List<Cell> cells, Outcome outcome, Cancellation cancellation) {
        if (sink.isEmpty()) {
            return;
        }
        for (List<Cell> curve : cells.stream()
                .filter(cell -> cell.estimate().key().hasDetails())
                .collect(Collectors.groupingBy(cell -> List.of(cell.endpoint(), cell.estimator())))
                .values()) {
            double[][] covariance = Influence.covariance(
                    curve.stream().map(cell -> cell.estimate().influence()).toList(), cancellation);
            for (int j = 0; j < curve.size(); j++) {
                send(Detail.Kind.COVARIANCE, 0, topic(curve.get(j), outcome), Rows.all(curve.size()), covariance[j]);
            }
        }
    }

    private Detail.Topic topic(Cell cell, Outcome outcome) {
        return new Detail.Topic(
                Optional.of(cell.estimator()),
                outcome instanceof Outcome.TimeToEvent timed
                        ? OptionalDouble.of(timed.horizons()[cell.endpoint()])
                        : OptionalDouble.empty(),
                marker.isEmpty()
                        ? Optional.empty()
                        : Optional.of(cell.estimate().key()),
                Optional.empty());
    }

    private void send(Detail.Kind kind, int split, Detail.Topic topic, int[] places, double[] values) {
        sink.ifPresent(taker -> taker.accept(new Detail(kind, group, marker, split, topic, places, values)));
    }
}
