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

    /** Halfway between quantiles and even spacing, which follows a skewed column and survives ties. */
    private static double[] knots(double[] column, int count) {
        double[] sample = Rows.pick(column, Rows.spread(column.length, KNOT_SAMPLE));
        Arrays.sort(sample);
        double low = sample[0];
        double span = Math.max(1e-6, sample[sample.length - 1] - low);
        return Rows.compute(
                count, k -> (sample[k * (sample.length - 1) / (count - 1)] + low + span * k / (count - 1)) / 2);
    }
}
