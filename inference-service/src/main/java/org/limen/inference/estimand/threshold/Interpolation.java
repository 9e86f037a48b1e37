package org.limen.inference.estimand.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.inference.estimand.risk.ThresholdFits;

/**
 * The regressions between anchors that have been fitted.
 *
 * @param fits by position among the thresholds; only the anchors' are set
 */
record Interpolation(Anchors anchors, double[] thresholds, ThresholdFits.Anchor[] fits) {
    ThresholdFits at(int threshold) {
        int before = anchors.before(threshold);
        return fits[anchors.fitted()[before]].towards(
                fits[anchors.fitted()[before + 1]], anchors.towardsNext(threshold), thresholds[threshold]);
    }

    /** The thresholds that must be fitted after all, in order: every threshold of a {@link Gap} in which any fails its test. */
    int[] refused(double[] marker, double[] weights, double[][] covariates) {
        int[] fitted = anchors.fitted();
        return IntStream.range(1, fitted.length)
                .filter(k ->
                        fitted[k] > fitted[k - 1] + 1 && !holds(fitted[k - 1], fitted[k], marker, weights, covariates))
                .flatMap(k -> IntStream.range(fitted[k - 1] + 1, fitted[k]))
                .toArray();
    }

    private boolean holds(int low, int high, double[] marker, double[] weights, double[][] covariates) {
        double[] from = fits[low].common().get(NuisanceKind.ABOVE);
        double[] to = fits[high].common().get(NuisanceKind.ABOVE);
        if (from == null || to == null) {
            // No estimator needs a regression.
            return true;
        }
        List<double[]> columns = new ArrayList<>(Arrays.asList(covariates));
        columns.addAll(fits[low].sequential());
        columns.addAll(fits[low].common().values());
        Gap gap = new Gap(
                marker, weights, new Gap.End(thresholds[low], from), new Gap.End(thresholds[high], to), columns);
        return IntStream.range(low + 1, high).allMatch(j -> gap.allows(thresholds[j], anchors.towardsNext(j)));
    }
}
