package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.bins.Bins;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.stats.Key;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Bin;
import org.limen.v1.Curve;
import org.limen.v1.Detail;

/** The options and messages of the risk within bins. */
final class BinsContract implements Contract<List<Bins.Curve>> {
    static final int TERTILES = 3;

    private static final int MOST_BINS = 20;

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        AnalysisDefaults.refuseIf(
                options.hasBins() && options.getBinEdgesCount() > 0,
                "bins",
                "give their number or their edges, not both");
        if (options.getCorrelates() && !options.hasBins() && options.getBinEdgesCount() == 0) {
            options.setBins(TERTILES);
        }
        if (options.hasBins()) {
            InvalidInput.requireCount("options.bins", options.getBins(), 2, MOST_BINS);
        }
        InvalidInput.requireAtMost("options.bin_edges", options.getBinEdgesCount(), MOST_BINS - 1, "edges");
        double[] edges = Stats.distinct(Vectors.finite(options.getBinEdgesList(), "options.bin_edges"));
        options.clearBinEdges().addAllBinEdges(Vectors.list(edges));
    }

    @Override
    public long mostKeys(AnalysisOptions options) {
        return (long) options.getBins() + options.getBinEdgesCount();
    }

    @Override
    public Optional<Estimand<List<Bins.Curve>>> estimand(Input input) {
        AnalysisOptions options = input.options();
        return mostKeys(options) == 0
                ? Optional.empty()
                : Optional.of(new Bins(
                        options.getBins(), Vectors.array(options.getBinEdgesList()), AnalysisInput.direction(options)));
    }

    @Override
    public void write(List<Bins.Curve> answer, Part part) {
        List<Curve.Builder> curves = part.curves();
        for (int c = 0; c < curves.size(); c++) {
            for (Bins.Risk risk : answer.get(c).risks()) {
                Bin.Builder out = curves.get(c)
                        .addBinsBuilder()
                        .setMarkerFrom(risk.bin().from())
                        .setMarkerTo(risk.bin().to())
                        .setPoint(AnalysisMessages.describe(InferenceMessages.point(risk.point()), risk.diagnostics()))
                        .setAgainstLowest(InferenceMessages.contrast(risk.againstLowest()));
                risk.againstReference().map(InferenceMessages::contrast).ifPresent(out::setAgainstReference);
            }
            InferenceMessages.set(answer.get(c).pValue(), curves.get(c)::setBinsPValue);
        }
    }

    @Override
    public void describe(Key key, Detail.Builder detail) {
        detail.setBin(key instanceof MarkerBin);
    }
}
