package org.limen.nuisance.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Spline;

/** Additive P-splines: a linear term for every column, and a penalized spline for each with over 10 values. */
record GamLearner(int basisSize, double ridge) implements Learner {
    static final int MOST_COEFFICIENTS = 800;

    private static final int MOST_VALUES_OF_A_LINEAR_TERM = 10;
    private static final int KNOT_SAMPLE = 500;
    private static final double TAIL = 0.05;
    /** How many knots' shares a knot may lie from its quantile. */
    private static final double SLACK = 1.5;

    @Override
    public Predictor fit(TrainingSet data) {
        double[][] columns = data.x().columns();
        int[] smooth =
                Rows.where(columns.length, j -> Stats.hasMoreValuesThan(columns[j], MOST_VALUES_OF_A_LINEAR_TERM));
        // The cost grows with the cube of the coefficients, so many smooth terms get a smaller basis each.
        int size = basisSize > 0 ? basisSize : Math.max(6, Math.min(12, 72 / Math.max(1, smooth.length)));
        if (columns.length + smooth.length * size >= MOST_COEFFICIENTS) {
            throw new LearnerFailure("it would need over " + MOST_COEFFICIENTS + " coefficients");
        }
        List<double[]> knots = new ArrayList<>();
        List<BinnedSpline> bases = new ArrayList<>();
        for (int j : smooth) {
            knots.add(knots(columns[j], size - 2));
            bases.add(new BinnedSpline(j, columns[j], knots.get(knots.size() - 1)));
        }
        Design design = new Design(data.x(), bases);
        double[] beta = Newton.fit(
                design,
                data,
                new SmoothingPenalty(design, smooth.length, size, ridge),
                Newton.STATISTICAL,
                data.linearFits().getOrDefault(ridge, new double[] {data.startingIntercept()}));
        List<Component> components = LinearLearner.mainTerms(beta, columns.length);
        for (int s = 0; s < smooth.length; s++) {
            components.add(new Spline(
                    smooth[s], knots.get(s), Arrays.copyOfRange(beta, design.start(s), design.start(s + 1))));
        }
        return new Predictor(beta[0], components);
    }

    /**
     * Halfway between quantiles and even spacing, which follows a skewed column and survives ties. Outliers and long tails
     * would draw the even spacing away from the data, so it ends at a fence, and each knot stays near its quantile.
     */
    private static double[] knots(double[] column, int count) {
        double[] sample = Rows.pick(column, Rows.spread(column.length, KNOT_SAMPLE));
        Arrays.sort(sample);
        double[] values = Stats.distinct(sample);
        if (values.length < 2) {
            return Rows.compute(count, k -> values[0] + 1e-6 * k);
        }
        double body = quantile(values, 1 - TAIL) - quantile(values, TAIL);
        double low = Math.max(values[0], quantile(values, TAIL) - body);
        double high = Math.min(values[values.length - 1], quantile(values, 1 - TAIL) + body);
        double last = count - 1;
        double[] knots = Rows.compute(count, k -> {
            double own = Math.max(low, Math.min(high, quantile(sample, k / last)));
            double halfway = (own + low + (high - low) * k / last) / 2;
            return Math.max(
                    quantile(values, (k - SLACK) / last), Math.min(quantile(values, (k + SLACK) / last), halfway));
        });
        for (int k = 1; k < count; k++) {
            // Values that differ only by rounding can put two knots in one place.
            knots[k] = Math.max(knots[k], Math.nextUp(knots[k - 1]));
        }
        return knots;
    }

    private static double quantile(double[] sorted, double share) {
        double place = Math.max(0, Math.min(1, share)) * (sorted.length - 1);
        int below = Math.min((int) place, sorted.length - 2);
        return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    }
}
