package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.riskat.RiskAt;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.support.Enums;
import org.limen.support.Limits;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Model;
import org.limen.v1.RiskAtCurve;

/** The options and messages of the risk at a marker value. */
final class RiskAtContract implements Contract<List<RiskAt.Curve>> {

    /** The marker values at which Q is predicted, with room for the bins and the splines' influence functions. */
    private static final int ANCHORS = 7;

    private static final int WORKING = 100;

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        InvalidInput.requireAtMost("options.risk_at", options.getRiskAtCount(), Limits.MAX_THRESHOLDS, "values");
        double[] values = Stats.distinct(Vectors.finite(options.getRiskAtList(), "options.risk_at"));
        options.clearRiskAt().addAllRiskAt(Vectors.list(values));
        if (options.getCorrelates() && !options.hasRiskAtGrid()) {
            options.setRiskAtGrid(true);
        }
    }

    @Override
    public long mostKeys(AnalysisOptions options) {
        return options.getRiskAtCount();
    }

    @Override
    public long vectors(AnalysisOptions options) {
        long values = options.getRiskAtCount() + (options.getRiskAtGrid() ? RiskAt.GRID_SIZE + 2L : 0);
        return values == 0
                ? 0
                : WORKING
                        + 2 * values * (1 + Math.max(1, options.getHorizonsCount()))
                        + 2L * ANCHORS * (options.getTimeIntervals() + options.getHorizonsCount());
    }

    @Override
    public Optional<Estimand<List<RiskAt.Curve>>> estimand(Input input) {
        AnalysisOptions options = input.options();
        return options.getRiskAtCount() == 0 && !options.getRiskAtGrid()
                ? Optional.empty()
                : Optional.of(new RiskAt(
                        Vectors.array(options.getRiskAtList()),
                        options.getRiskAtGrid(),
                        AnalysisInput.direction(options),
                        input.targets()));
    }

    @Override
    public void write(List<RiskAt.Curve> curves, Part part) {
        for (RiskAt.Curve curve : curves) {
            RiskAtCurve.Builder out = part.result()
                    .addRiskAtBuilder()
                    .setHeading(part.heading(curve.endpoint()))
                    .setEstimator(Enums.toContract(curve.estimator(), Model.class))
                    .setInference(InferenceMessages.curve(curve.risks().answers()))
                    .addAllKnots(Vectors.list(curve.knots()))
                    .addAllTies(Vectors.list(curve.ties()))
                    .addAllRemarks(curve.remarks());
            curve.risks().efficacy().map(InferenceMessages::contrast).ifPresent(out::setAgainstReference);
        }
    }
}
