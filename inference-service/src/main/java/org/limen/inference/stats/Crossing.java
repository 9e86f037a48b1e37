package org.limen.inference.stats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.limen.core.message.Status;

/**
 * The inverse question: the loosest threshold whose risk, or ratio, is at or below a target. Whenever the band covers the
 * curve, the true one lies from {@code firstPlausible} to {@code firstCertain}. NaN means "not reached".
 */
public record Crossing(double threshold, double firstPlausible, double firstCertain, double lastExcluded) {
    /** Searches points in increasing order of threshold: from the lowest up if {@code above}, or else from the highest down. */
    public static Crossing of(List<CurveAnswers.Point> increasing, double target, boolean above) {
        List<CurveAnswers.Point> points = new ArrayList<>(increasing);
        if (!above) {
            Collections.reverse(points);
        }
        ToIntFunction<Predicate<CurveAnswers.Point>> first = test -> IntStream.range(0, points.size())
                .filter(k -> test.test(points.get(k)))
                .findFirst()
                .orElse(points.size());
        IntToDoubleFunction at =
                k -> k < 0 || k == points.size() ? Double.NaN : points.get(k).threshold();
        // A point with no band reaches a target, or is ruled out, only by its exact interval.
        // One with a likely bias neither reaches a target nor is ruled out.
        Predicate<CurveAnswers.Point> sound = point -> !point.statuses().suspectsBias();
        Predicate<CurveAnswers.Point> banded =
                point -> point.statuses().gravest().hasInfluence();
        Predicate<CurveAnswers.Point> exactly = point ->
                point.statuses().gravest() == Status.NO_EVENTS && point.risk().upper() <= target;
        int reached = first.applyAsInt(
                sound.and(banded.and(point -> point.risk().estimate() <= target).or(exactly)));
        int plausible = first.applyAsInt(sound.and(point -> (banded.test(point)
                                ? point.risk().bandLower()
                                : point.risk().lower())
                        > target)
                .negate());
        int certain =
                first.applyAsInt(sound.and(exactly.or(point -> point.risk().bandUpper() <= target)));
        return new Crossing(
                at.applyAsDouble(reached),
                at.applyAsDouble(plausible),
                at.applyAsDouble(certain),
                at.applyAsDouble(plausible - 1));
    }
}
