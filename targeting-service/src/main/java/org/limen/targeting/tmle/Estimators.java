package org.limen.targeting.tmle;

import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.KaplanMeier;

/**
 * The three estimators at one threshold.
 *
 * @param clever 1(A ≥ v) / g_v, with g_v truncated; for the unadjusted estimator, 1(A ≥ v)
 * @param floor the floor on {@code probabilityAbove}, which is g_v
 */
public record Estimators(double[] clever, double[] probabilityAbove, double floor) {
    public static Estimators at(double threshold, double[] marker, double[] probabilityAbove, double floor) {
        double[] clever = new double[marker.length];
        for (int i = 0; i < clever.length; i++) {
            clever[i] = marker[i] >= threshold ? 1 / Math.max(floor, probabilityAbove[i]) : 0;
        }
        return new Estimators(clever, probabilityAbove, floor);
    }

    /** Section 5.1.1, steps 1 to 3: fluctuate Q among A ≥ v, with weights Δ / (g_v G), to get Q*. */
    public OutcomeModel.Targeted firstFluctuation(OutcomeModel outcome, double[] weights) {
        return outcome.target(scoreWeights(weights));
    }

    /** The srTMLE of Section 5.1.1. */
    public FullDataEstimate sequential(OutcomeModel outcome, double[] thresholdRegression, double[] weights) {
        // Steps 1 to 3.
        OutcomeModel.Targeted first = firstFluctuation(outcome, weights);
        double[] targetedOutcome = first.prediction();
        // Step 4, the regression of Q* on W among A ≥ v, gave thresholdRegression.
        // Steps 5 and 6: fluctuate Q_v towards Q*, with weights 1(A ≥ v) / g_v.
        double[] targeted = Fluctuation.shifted(
                thresholdRegression,
                Fluctuation.oddsRatio(targetedOutcome, thresholdRegression, scoreWeights(weights)));
        // Step 7: average over W. Lemma 1 gives the influence function.
        double estimate = Stats.mean(targeted, weights);
        double[] influence = new double[clever.length];
        for (int i = 0; i < influence.length; i++) {
            influence[i] =
                    clever[i] * (first.residual()[i] + targetedOutcome[i] - targeted[i]) + targeted[i] - estimate;
        }
        return new FullDataEstimate(estimate, influence, () -> residuals(outcome, first, targeted, weights));
    }

    /** The binTMLE of Section 5.1.2: one fluctuation, of a model that holds Q_v and G_v. */
    public FullDataEstimate binary(OutcomeModel coarsened, double[] weights) {
        OutcomeModel.Targeted targeted = firstFluctuation(coarsened, weights);
        double estimate = Stats.mean(targeted.prediction(), weights);
        return new FullDataEstimate(
                estimate,
                Rows.compute(
                        clever.length, i -> clever[i] * targeted.residual()[i] + targeted.prediction()[i] - estimate),
                () -> residuals(coarsened, targeted, targeted.prediction(), weights));
    }

    /** Donovan's estimator (Appendix C): the mean observed outcome, or the Aalen-Johansen risk, among A ≥ v. */
    public FullDataEstimate unadjusted(Data data, double[] weights) {
        int n = clever.length;
        double total = Stats.sum(weights);
        double[] y = data.outcome();
        double[] kept = Rows.compute(n, i -> Double.isNaN(y[i]) ? 0 : clever[i] * weights[i]);
        if (data.isTimeToEvent()) {
            KaplanMeier curve = KaplanMeier.ofEvents(data.time(), y, kept);
            double[] gradient = curve.riskGradient(data.time(), y, data.horizon());
            return new FullDataEstimate(
                    curve.risk(data.horizon()), Rows.compute(n, i -> clever[i] * gradient[i] * total));
        }
        double estimate = Stats.mean(Rows.compute(n, i -> kept[i] > 0 ? y[i] : 0), kept);
        double share = Stats.sum(kept) / total;
        return new FullDataEstimate(estimate, Rows.compute(n, i -> kept[i] > 0 ? (y[i] - estimate) / share : 0));
    }

    /**
     * The mean square of the residual term is smallest just when the estimate is too low: a heavily weighted person
     * happened not to be a case, or not to reach v. The models' E[Q_v (1 − Q_v) / g_v] counts everyone, whatever
     * happened to them. Those above v give its factor for G, and for what A explains.
     */
    private FullDataEstimate.Residuals residuals(
            OutcomeModel outcome, OutcomeModel.Targeted first, double[] thresholdRegression, double[] weights) {
        double[] variance = outcome.residualVariance(first.oddsRatio());
        double[] terms = Rows.compute(clever.length, i -> clever[i] * first.residual()[i]);
        double observed = 0;
        double expected = 0;
        double fine = 0;
        double coarse = 0;
        for (int i = 0; i < clever.length; i++) {
            double binomial = weights[i] * thresholdRegression[i] * (1 - thresholdRegression[i]);
            double floored = Math.max(floor, probabilityAbove[i]);
            observed += weights[i] * terms[i] * terms[i];
            expected += binomial * probabilityAbove[i] / floored / floored;
            fine += weights[i] * clever[i] * variance[i];
            coarse += binomial * clever[i];
        }
        return new FullDataEstimate.Residuals(
                terms, observed > 0 && coarse > 0 ? expected * fine / coarse / observed : 1);
    }

    private double[] scoreWeights(double[] weights) {
        double[] product = new double[clever.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = weights[i] * clever[i];
        }
        return product;
    }
}
