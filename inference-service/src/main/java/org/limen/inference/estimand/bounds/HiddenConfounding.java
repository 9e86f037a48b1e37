package org.limen.inference.estimand.bounds;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.workflow.Estimand;

/**
 * Bounds on the threshold curve if a hidden trait has a risk ratio of at most RR both with the outcome and with reaching v (Ding
 * and VanderWeele, 2016). Only the people under v are counterfactual. With μ the part of the risk that those who reach v have
 * anyway, and B = RR² / (2 RR − 1), the risk lies from μ + (Ψ − μ) / B to μ + B (Ψ − μ).
 *
 * @param thresholds gives the threshold curve's own, oriented, for the cohorts that share them
 */
public record HiddenConfounding(
        double[] strengths, Function<List<Weighting>, double[]> thresholds, Efficacy.Targets targets)
        implements Estimand<List<HiddenConfounding.Answer>> {

    /** One endpoint's bounds at each strength, and the robustness of each threshold. */
    public record Answer(List<Bounded> curves, List<Robustness> robustness) {}

    /** Each one-sided band takes half the error, so together they surround both bounds. */
    public record Bounded(double strength, Efficacy.Curve lower, Efficacy.Curve upper) {}

    /** The strengths that would explain away a threshold's difference from the overall risk, and its limit; NaN where there is none. */
    public record Robustness(
            double threshold, double strength, double limit, double eValue, Optional<MeasuredConfounder> measured) {}

    /** The most that a trait with these two ratios can bias a risk ratio. */
    static double bias(double withOutcome, double withMarker) {
        return withOutcome * withMarker / (withOutcome + withMarker - 1);
    }

    @Override
    public Task<List<Answer>> on(About about, Weighting cohort, List<Weighting> compared) {
        return new BoundsTask(this, thresholds.apply(compared));
    }
}
