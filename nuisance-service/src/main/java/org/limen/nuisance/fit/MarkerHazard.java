package org.limen.nuisance.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Seeds;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Levels;
import org.limen.nuisance.model.Regression;

/** Appendix G's substitution: g_v and Q_v from one hazard model of the binned marker. */
record MarkerHazard(FitData data, CrossFitter fitter) {
    /** Bins narrow at the top, where g_v is small and matters most. */
    private static final double[] QUANTILES = {0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.94, 0.98};

    /** {@code entries} are of one kind, in increasing order of threshold. */
    void fit(List<Wanted> entries, FitListener listener) {
        double[] marker = data.marker();
        Distribution distribution = new Distribution(marker, data.weights());
        double[] starts = Stats.distinct(Rows.compute(QUANTILES.length, b -> distribution.quantile(QUANTILES[b])));
        double[] ends =
                Rows.compute(starts.length, b -> b + 1 < starts.length ? starts[b + 1] : Double.POSITIVE_INFINITY);
        List<Examples> parts = IntStream.range(0, starts.length)
                .mapToObj(b ->
                        Examples.at(b, data.weights(), i -> marker[i] >= starts[b], i -> marker[i] < ends[b] ? 1 : 0))
                .toList();
        CrossFitter.Result hazard =
                NuisanceFitter.fitHazard(fitter, parts, false, Seeds.derive(data.seed(), "marker hazard"));
        double[] positions = Rows.compute(entries.size(), j -> {
            double threshold = entries.get(j).threshold();
            int b = Stats.firstAtLeast(ends, Math.nextUp(threshold));
            double reaching = distribution.shareAtLeast(starts[b]);
            return b
                    + (reaching - distribution.shareAtLeast(threshold))
                            / Math.max(Double.MIN_NORMAL, reaching - distribution.shareAtLeast(ends[b]));
        });
        List<Fit.Output> outputs = entries.stream().map(Wanted::output).toList();
        if (entries.get(0).kind() == NuisanceKind.ABOVE) {
            listener.done(new Fit.Substitution(outputs, hazard.regression(), null, positions), hazard.scores());
            return;
        }
        // Q* differs between thresholds only by a shift of its logit, which step 6 refits, so the lowest serves all.
        Wanted lowest = entries.stream()
                .filter(entry -> entry.response().length > 0)
                .findFirst()
                .orElseThrow();
        CrossFitter.Result outcome = fitter.fit(new CrossFitter.Problem(
                true, lowest.examples(data, 0), Levels.single(), 1, Seeds.derive(data.seed(), "binned outcome")));
        double[][] feature = data.inputs().marker();
        double[] binMeans = Rows.compute(feature.length == 0 ? 0 : starts.length, b -> {
            Examples bin = Examples.at(
                    b, data.weights(), i -> marker[i] >= starts[b] && marker[i] < ends[b], i -> feature[0][i]);
            return Stats.mean(bin.y(), bin.weights());
        });
        Regression atBins = new Regression(
                false, outcome.regression().folds(), new Levels(Rows.filled(starts.length, 0.5), binMeans));
        listener.done(new Fit.Substitution(outputs, hazard.regression(), atBins, positions), outcome.scores());
    }
}
