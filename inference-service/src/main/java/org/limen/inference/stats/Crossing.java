package org.limen.inference.stats;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * The inverse question: the loosest threshold whose risk is at or below a target. Whenever the band covers the curve,
 * the true one lies from {@code firstPlausible} to {@code firstCertain}. NaN means "not reached".
 */
public record Crossing(double threshold, double firstPlausible, double firstCertain, double lastExcluded) {
    /** Searches from the lowest threshold up if {@code above}, and otherwise from the highest down. */
    public static Crossing of(BandedCurve curve, double target, boolean above) {
        int count = curve.estimates.size();
        int[] order =
                IntStream.range(0, count).map(j -> above ? j : count - 1 - j).toArray();
        ToIntFunction<IntPredicate> first = test -> IntStream.range(0, count)
                .filter(k -> test.test(order[k]))
                .findFirst()
                .orElse(count);
        IntToDoubleFunction at = k ->
                k < 0 || k == count ? Double.NaN : curve.estimates.get(order[k]).threshold();
        // A point with no band reaches nothing, and cannot be ruled out unless its exact interval does that.
        // One with a likely bias neither reaches a target nor is ruled out.
        IntPredicate sound = j -> !curve.estimates.get(j).verdict().suspectsBias();
        IntToDoubleFunction lowest = j -> curve.estimates.get(j).standing().hasInfluence()
                ? curve.value(j).bandLower()
                : curve.value(j).lower();
        int reached = first.applyAsInt(
                j -> curve.estimates.get(j).isTestable() && curve.value(j).estimate() <= target);
        int plausible = first.applyAsInt(j -> !(sound.test(j) && lowest.applyAsDouble(j) > target));
        int certain = first.applyAsInt(j -> sound.test(j) && curve.value(j).bandUpper() <= target);
        return new Crossing(
                at.applyAsDouble(reached),
                at.applyAsDouble(plausible),
                at.applyAsDouble(certain),
                at.applyAsDouble(plausible - 1));
    }
}
