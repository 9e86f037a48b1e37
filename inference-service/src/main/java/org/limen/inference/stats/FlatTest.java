package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Seeds;
import org.limen.core.work.Cancellation;

/**
 * The max-t test of each point against the points' mean, on the intervals' scale.
 *
 * <p>A difference between nested thresholds rests on the few events between them, so its standard error is noisy. Each
 * statistic is therefore read as Student's t, on Satterthwaite's 2 (Σc²)² / Σc⁴ degrees of freedom for contributions c.
 */
final class FlatTest {
    private FlatTest() {}

    static double pValue(List<RiskEstimate> points, double[][] covariance, Confidence confidence) {
        int count = points.size();
        double[] linked = Rows.compute(
                count,
                m -> confidence.link().forward().applyAsDouble(points.get(m).value()));
        double[] slope = Rows.compute(
                count,
                m -> confidence.link().slope().applyAsDouble(points.get(m).value()));
        double[] withMean = Rows.compute(count, m -> slope[m] * Stats.dot(covariance[m], slope) / count);
        double ofMean = Stats.sum(withMean) / count;
        double mean = Stats.sum(linked) / count;
        double[][] centred = new double[count][];
        Arrays.setAll(
                centred,
                j -> Rows.compute(
                        count, k -> slope[j] * slope[k] * covariance[j][k] - withMean[j] - withMean[k] + ofMean));
        int[] varying = Rows.where(count, m -> centred[m][m] > 1e-9 * ofMean);
        if (varying.length < 2) {
            return Double.NaN;
        }
        double[] fourth = fourthPowers(points, slope, confidence.cancellation());
        double least = Arrays.stream(varying)
                .mapToDouble(m -> {
                    double degrees = Math.max(
                            2,
                            Math.min(1e6, 2 * centred[m][m] * centred[m][m] / Math.max(Double.MIN_NORMAL, fourth[m])));
                    double square = (linked[m] - mean) * (linked[m] - mean) / centred[m][m];
                    return RegularizedBeta.value(degrees / (degrees + square), degrees / 2, 0.5);
                })
                .min()
                .orElseThrow();
        double[][] kept = Arrays.stream(varying)
                .mapToObj(m -> Rows.pick(centred[m], varying))
                .toArray(double[][]::new);
        return new GaussianMaximum(kept, Seeds.derive(confidence.seed(), "flat"), confidence.cancellation())
                .tail(Normal.inverseTail(least / 2), Rows.all(varying.length), true);
    }

    private static double[] fourthPowers(List<RiskEstimate> points, double[] slope, Cancellation cancellation) {
        double[] fourth = new double[slope.length];
        for (double[][] vectors :
                Influence.bySource(points.stream().map(RiskEstimate::influence).toList())) {
            double[] mean = new double[vectors[0].length];
            for (int m = 0; m < slope.length; m++) {
                Stats.addScaled(mean, slope[m] / slope.length, vectors[m]);
            }
            for (int m = 0; m < slope.length; m++) {
                cancellation.check();
                for (int i = 0; i < mean.length; i++) {
                    double contribution = slope[m] * vectors[m][i] - mean[i];
                    fourth[m] += contribution * contribution * contribution * contribution;
                }
            }
        }
        return fourth;
    }
}
