package org.limen.targeting.tmle;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.Linear;
import org.limen.core.regression.LogisticLikelihood;
import org.limen.core.regression.Maximum;
import org.limen.core.regression.NaturalSpline;
import org.limen.core.work.Cancellation;

/**
 * The TMLE of m(v) = expit(b(v)′γ), the logistic projection of r(v) = E Q(v, W) on a spline b.
 *
 * <p>Q is fluctuated by ε′b(A) towards Q + res, whose mean given A and W is the true risk if either the outcome's model or
 * that of being observed is right. So a time to an event needs no more than one hazard fit. The influence function is
 * M⁻¹ {K J⁻¹ b(A) ω res + b(A) [Q̄(A) − m(A)] + E_a[b(a) (Q*(a, W) − Q̄(a))]}, with M = E[m (1 − m) b b′].
 *
 * <p>J and K are the mean of Q* (1 − Q*) b b′ over the rows weighted by ω, and over A and W drawn apart. They are equal if ω is
 * right. A floored or overfitted ω is too small in the marker's tails, and without K J⁻¹ so is the variance there.
 */
public final class SplineProjection {

    /** Means over the marker's law are taken on this many cells of equal weight. */
    private static final int CELLS = 60;

    /** A prior with an SD of 3 on the fluctuation at each knot, which keeps it finite where there are no events. */
    private static final double PRIOR_PRECISION = 1 / 9.0;

    /** A ridge that only keeps the information invertible. */
    private static final double SLIGHT = 1e-9;

    private final double[] marker;
    private final double[] weights;
    private final double[] omega;
    private final RiskSurface initial;
    private final double[] pseudoOutcome;

    /** The variance of each residual, over Q (1 − Q). */
    private final double[] dispersion;

    /** What one case weighs. */
    private final double caseWeight;

    /** Each row's cell, or −1 if it has no part in the projection. */
    private final int[] cell;

    private final double[] cellMarkers;
    private final double[] cellShares;

    /**
     * One projection.
     *
     * @param influence by knot, and then by row
     * @param modelExcess what the covariance of {@code logits} gains with expected squared residuals in place of observed ones
     */
    public record Result(double[] logits, double[][] influence, double[][] modelExcess) {}

    /** @param omega the marker's own law over its law given W; 0 for rows that are left out, which must not be all */
    public SplineProjection(Data data, double[] weights, double[] omega, OutcomeModel outcome, RiskSurface initial) {
        int n = data.rows();
        marker = data.marker();
        this.weights = weights;
        this.omega = omega;
        this.initial = initial;
        OutcomeModel.Targeted own = outcome.target(Rows.times(weights, omega));
        double[] variance = outcome.residualVariance(own.oddsRatio());
        pseudoOutcome = Rows.compute(n, i -> weights[i] * omega[i] > 0 ? own.prediction()[i] + own.residual()[i] : 0);
        dispersion = Rows.compute(n, i -> variance[i] / binomial(Logistic.clip(own.prediction()[i])));
        double[] ofCases = Rows.compute(n, i -> data.known(i) > 0 ? weights[i] : 0);
        caseWeight = Stats.mean(weights, Stats.sum(ofCases) > 0 ? ofCases : weights);

        double[] inside = Rows.compute(n, i -> omega[i] > 0 ? weights[i] : 0);
        Distribution law = new Distribution(marker, inside);
        double[] starts = Stats.distinct(Rows.compute(CELLS, c -> law.quantile((double) c / CELLS)));
        cell = IntStream.range(0, n)
                .map(i -> inside[i] > 0 ? Stats.firstAtLeast(starts, Math.nextUp(marker[i])) - 1 : -1)
                .toArray();
        double[] totals = new double[starts.length];
        double[] sums = new double[starts.length];
        for (int i : Rows.where(n, i -> cell[i] >= 0)) {
            totals[cell[i]] += inside[i];
            sums[cell[i]] += inside[i] * marker[i];
        }
        double total = Stats.sum(weights);
        cellMarkers = Rows.compute(starts.length, c -> sums[c] / totals[c]);
        cellShares = Rows.compute(starts.length, c -> totals[c] / total);
    }

    public Result on(NaturalSpline spline, Cancellation cancellation) {
        int n = marker.length;
        List<double[]> basis = spline.columns(marker);
        List<double[]> cellBasis = spline.columns(cellMarkers);
        double[] scoreWeights = Rows.times(weights, omega);
        Maximum<LogisticLikelihood.Fitted> fluctuation = Maximum.penalized(
                new LogisticLikelihood(
                        basis, pseudoOutcome, scoreWeights, Rows.compute(n, i -> initial.logit(marker[i], i))),
                PRIOR_PRECISION * caseWeight,
                cancellation);
        double[] targeted = fluctuation.point().means();
        double[] shifts = Linear.predictor(cellBasis, fluctuation.coefficients(), cellMarkers.length);

        // Q̄ at each cell, and the term of the influence function that comes from averaging over W.
        double[] risks = new double[cellMarkers.length];
        double[] slopes = new double[cellMarkers.length];
        double[][] terms = new double[basis.size()][n];
        for (int c = 0; c < risks.length; c++) {
            cancellation.check();
            IntToDoubleFunction logit = initial.at(cellMarkers[c]);
            double shift = shifts[c];
            double[] each = Rows.compute(n, i -> Logistic.expit(logit.applyAsDouble(i) + shift));
            double mean = Stats.mean(each, weights);
            risks[c] = mean;
            slopes[c] = cellShares[c] * Stats.dot(Rows.compute(n, i -> binomial(each[i])), weights);
            Arrays.setAll(each, i -> each[i] - mean);
            for (int k = 0; k < terms.length; k++) {
                Stats.addScaled(terms[k], cellShares[c] * cellBasis.get(k)[c], each);
            }
        }
        Maximum<LogisticLikelihood.Fitted> projection =
                Maximum.of(new LogisticLikelihood(cellBasis, risks, cellShares), cancellation);
        // K J⁻¹ b(A). The prior is left out of J, since what it takes from the variance it adds to the bias.
        List<double[]> directions = Linear.times(
                Linear.squares(cellBasis, slopes),
                Linear.times(
                        Linear.inverse(fluctuation.point().information(), SLIGHT * caseWeight)
                                .orElse(fluctuation.inverse()),
                        basis));
        for (int i : Rows.where(n, i -> cell[i] >= 0)) {
            double misfit = risks[cell[i]] - projection.point().means()[cell[i]];
            for (int k = 0; k < terms.length; k++) {
                terms[k][i] += directions.get(k)[i] * omega[i] * (pseudoOutcome[i] - targeted[i])
                        + cellBasis.get(k)[cell[i]] * misfit;
            }
        }
        double scale = caseWeight / Math.pow(Stats.sum(weights), 2);
        return new Result(
                projection.coefficients(),
                Linear.times(projection.inverse(), List.of(terms)).toArray(double[][]::new),
                Linear.squares(
                        Linear.times(projection.inverse(), directions),
                        Rows.compute(
                                n,
                                i -> scale
                                        * scoreWeights[i]
                                        * omega[i]
                                        * (dispersion[i] * binomial(targeted[i])
                                                - Math.pow(pseudoOutcome[i] - targeted[i], 2)))));
    }

    private static double binomial(double risk) {
        return risk * (1 - risk);
    }
}
