package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.limen.core.message.Text;
import org.limen.inference.design.DonovanBootstrap;
import org.limen.inference.grpc.InferenceMessages;
import org.limen.inference.stats.BandedCurve;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.RiskEstimate;
import org.limen.inference.stats.Uncertain;
import org.limen.support.Enums;
import org.limen.support.Vectors;
import org.limen.v1.Contrast;
import org.limen.v1.ContrastKind;
import org.limen.v1.Curve;
import org.limen.v1.CurveInference;
import org.limen.v1.Estimator;
import org.limen.v1.Point;

/** Draws one cohort's inferences and writes them as curves. */
record CurveWriter(Job job, CohortEstimates estimates, Map<ContrastKind, Baseline> baselines, double sign) {
    /** Other estimates to compare with: one threshold, or the same thresholds. */
    record Baseline(String name, CohortEstimates estimates) {}

    List<Curve.Builder> curves() {
        List<Curve.Builder> curves = new ArrayList<>();
        for (int horizon = 0; horizon < job.horizons().length; horizon++) {
            for (Estimator estimator : job.options.getEstimatorsList()) {
                Curve.Builder curve = Curve.newBuilder()
                        .setEstimator(estimator)
                        .addAllBalanceTerms(estimates.balanceTerms())
                        .setInference(inference(horizon, estimator));
                InferenceMessages.set(job.horizons()[horizon], curve::setHorizon);
                addContrasts(curve, horizon, estimator);
                curves.add(curve);
            }
        }
        return curves;
    }

    private CurveInference inference(int horizon, Estimator estimator) {
        List<Cell> cells = estimates.cells(horizon, estimator);
        List<RiskEstimate> curve = estimates.curve(horizon, estimator);
        CurveInference.Builder inference =
                InferenceMessages.curve(curve, new BandedCurve(curve, job.confidence), job.options.getInference());
        List<Uncertain> bootstrap = estimator != Estimator.ESTIMATOR_UNADJUSTED || !job.options.hasBootstrapReplicates()
                ? List.of()
                : new DonovanBootstrap(estimates.plan().cohort, estimates.plan().weights)
                        .run(
                                curve.stream()
                                        .mapToDouble(point -> sign * point.threshold())
                                        .toArray(),
                                job.horizons()[horizon],
                                job.options.getBootstrapReplicates(),
                                job.confidence);
        for (int j = 0; j < cells.size(); j++) {
            Point.Builder point = inference
                    .getPointsBuilder(j)
                    .setSupport(cells.get(j).support())
                    .addAllFits(cells.get(j).fits());
            Vectors.add(cells.get(j).balance(), difference -> point.addBalance((float) difference));
            if (!bootstrap.isEmpty() && curve.get(j).standing().hasInfluence()) {
                point.setBootstrap(InferenceMessages.value(bootstrap.get(j)));
            }
        }
        return inference.build();
    }

    private void addContrasts(Curve.Builder out, int horizon, Estimator estimator) {
        List<RiskEstimate> curve = estimates.curve(horizon, estimator);
        Estimator first = job.options.getEstimators(0);
        double versus = job.options.getVersusThreshold();
        for (ContrastKind kind : job.options.getContrastsList()) {
            Baseline baseline = baselines.get(kind);
            if (baseline != null) {
                out.addContrasts(contrast(
                        kind, baseline.name(), curve, baseline.estimates().curve(horizon, estimator)));
            } else if (kind == ContrastKind.CONTRAST_KIND_ESTIMATORS && estimator != first) {
                out.addContrasts(contrast(kind, Enums.word(first), curve, estimates.curve(horizon, first)));
            } else if (kind == ContrastKind.CONTRAST_KIND_THRESHOLD) {
                out.addContrasts(contrast(
                        kind,
                        "threshold " + Text.number(versus),
                        curve,
                        curve.stream()
                                .filter(point -> point.threshold() == versus)
                                .toList()));
            }
        }
    }

    private Contrast contrast(ContrastKind kind, String name, List<RiskEstimate> curve, List<RiskEstimate> baseline) {
        Contrast.Builder contrast = Contrast.newBuilder().setKind(kind).setBaseline(name);
        boolean single = baseline.size() == 1;
        if (single) {
            contrast.setBaselineRisk(InferenceMessages.value(job.confidence.interval(baseline.get(0))));
        }
        boolean nested = kind == ContrastKind.CONTRAST_KIND_OVERALL || kind == ContrastKind.CONTRAST_KIND_THRESHOLD;
        Comparison.of(
                        curve,
                        single ? Collections.nCopies(curve.size(), baseline.get(0)) : baseline,
                        nested,
                        job.confidence)
                .forEach(point -> contrast.addPoints(InferenceMessages.contrast(point)));
        return contrast.build();
    }
}
