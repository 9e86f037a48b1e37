package org.limen.nuisance.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Seeds;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Levels;

/**
 * Appendix G's regression pooled over thresholds. It is trained on a few anchors, offset by each one's marginal value,
 * with the share of rows under the threshold as a feature, and predicts at every threshold.
 */
record PooledThresholds(FitData data, CrossFitter fitter) {
    private static final int MOST_ANCHORS = 8;

    /** {@code entries} are of one kind, in increasing order of threshold. */
    void fit(List<Wanted> entries, FitListener listener) {
        NuisanceKind kind = entries.get(0).kind();
        Distribution marker = new Distribution(data.marker(), data.weights());
        int count = entries.size();
        double[] shares =
                Rows.compute(count, j -> marker.shareAtLeast(entries.get(j).threshold()));
        int[] given = Rows.where(
                count, j -> kind != NuisanceKind.SEQUENTIAL || entries.get(j).response().length > 0);
        double[] baselines = new double[count];
        for (int j : given) {
            data.inputs().cancellation().check();
            baselines[j] = kind == NuisanceKind.ABOVE
                    ? shares[j]
                    : entries.get(j).examples(data, j).mean();
        }
        Levels levels = new Levels(baselines, Rows.compute(count, j -> 3 * (0.5 - shares[j])));
        int[] informative = Arrays.stream(given).filter(j -> !levels.isKnown(j)).toArray();
        for (int j = 0, nearest = given[0]; j < count; j++) {
            // Step 6 refits the intercept, so a neighbour's baseline will do.
            if (Arrays.binarySearch(given, j) >= 0) {
                nearest = j;
            }
            baselines[j] = baselines[nearest];
        }
        List<Examples> parts = new ArrayList<>();
        for (int j : Rows.pick(informative, Rows.spread(informative.length, MOST_ANCHORS))) {
            Examples part = entries.get(j).examples(data, j);
            // Each threshold gets equal weight, however few rows lie above it.
            double total = Stats.sum(part.weights());
            Arrays.setAll(part.weights(), e -> part.weights()[e] / total);
            parts.add(part);
        }
        Examples examples = Examples.stack(parts, levels);
        double copies =
                parts.isEmpty() ? 1 : (double) examples.size() / parts.get(0).size();
        CrossFitter.Result result = fitter.fit(
                new CrossFitter.Problem(false, examples, levels, copies, Seeds.derive(data.seed(), "pooled " + kind)));
        listener.done(
                new Fit.Direct(entries.stream().map(Wanted::output).toList(), result.regression(), 0, 1),
                result.scores());
    }
}
