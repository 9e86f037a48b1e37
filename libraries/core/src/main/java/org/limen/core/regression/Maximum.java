package org.limen.core.regression;

import java.util.Arrays;
import java.util.Optional;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;

/**
 * The maximum of a likelihood, by Newton's method with step halving.
 *
 * <p>A ridge far too slight to move an ordinary coefficient keeps the others finite, where columns repeat each other or
 * separate the events from the rest. The coefficients that the data do fix are then still right, and {@link #isDetermined}
 * tells the two kinds apart.
 *
 * @param point the likelihood where {@code inverse} and the rows' effects are taken
 * @param inverse of the information, with the ridge
 */
public record Maximum<P extends Likelihood.Point>(double[] coefficients, P point, double[][] inverse, double ridge) {

    /** The ridge, as a share of the events' weight. */
    private static final double SLIGHT = 1e-10;

    /** The ridge gives an ordinary coefficient about {@link #SLIGHT} of its precision, and a runaway one over 1%. */
    private static final double MOST_FROM_RIDGE = 1e-5;

    /** The gain that another step may promise, as a share of the events' weight. */
    private static final double CONVERGED = 1e-19;

    private static final int MOST_STEPS = 100;

    /** For standardized columns. */
    public static <P extends Likelihood.Point> Maximum<P> of(Likelihood<P> likelihood, Cancellation cancellation) {
        return penalized(likelihood, 0, cancellation);
    }

    /** Maximizes the log-likelihood less {@code penalty} × |β|² / 2. */
    public static <P extends Likelihood.Point> Maximum<P> penalized(
            Likelihood<P> likelihood, double penalty, Cancellation cancellation) {
        double[] start = new double[likelihood.size()];
        Maximum<P> best = at(start, likelihood.at(start), penalty + slight(likelihood));
        for (int count = 0; count < MOST_STEPS; count++) {
            cancellation.check();
            Optional<Maximum<P>> next = Stats.dot(best.slope(), best.step()) > CONVERGED * likelihood.events()
                    ? best.higher(likelihood)
                    : Optional.empty();
            if (next.isEmpty()) {
                break;
            }
            best = next.get();
        }
        return best;
    }

    /**
     * One step from a smaller model's maximum. Wald's test of the added coefficients is then the score test, which holds up
     * where their own maximum would be infinite.
     *
     * @param smaller the first coefficients; the rest start at 0
     */
    public static <P extends Likelihood.Point> Maximum<P> stepFrom(Likelihood<P> likelihood, double[] smaller) {
        double[] start = Arrays.copyOf(smaller, likelihood.size());
        Maximum<P> from = at(start, likelihood.at(start), slight(likelihood));
        return new Maximum<>(from.moved(from.step(), 1), from.point, from.inverse, from.ridge);
    }

    /** Whether the data fix a coefficient. They do not if its column repeats others, or if its best value is infinite. */
    public boolean isDetermined(int column) {
        return ridge * inverse[column][column] < MOST_FROM_RIDGE;
    }

    /** For each row, the derivative of {@code gradient}′ β in that row's weight. */
    public double[] effects(double[] gradient) {
        return point.rowScores(Linear.times(inverse, gradient));
    }

    public double[] leverages() {
        return point.leverages(inverse);
    }

    private static double slight(Likelihood<?> likelihood) {
        return SLIGHT * (likelihood.events() > 0 ? likelihood.events() : 1);
    }

    private static <P extends Likelihood.Point> Maximum<P> at(double[] coefficients, P point, double ridge) {
        double[][] information = point.information();
        // Rounding can leave a singular information slightly negative.
        for (double raised = ridge; Double.isFinite(raised); raised *= 10) {
            Optional<double[][]> inverse =
                    coefficients.length == 0 ? Optional.of(information) : Linear.inverse(information, raised);
            if (inverse.isPresent()) {
                return new Maximum<>(coefficients, point, inverse.get(), raised);
            }
        }
        throw new IllegalStateException("the information is not finite");
    }

    /** Absent if no part of Newton's step gains anything. */
    private Optional<Maximum<P>> higher(Likelihood<P> likelihood) {
        double[] step = step();
        double now = objective(point, coefficients);
        for (double share = 1; share > 1e-12; share /= 2) {
            double[] tried = moved(step, share);
            P there = likelihood.at(tried);
            double value = objective(there, tried);
            // Near the top a step gains less than the sum's rounding error.
            if (Double.isFinite(value) && value >= now - 1e-13 * Math.abs(now)) {
                return Optional.of(at(tried, there, ridge));
            }
        }
        return Optional.empty();
    }

    private double objective(P there, double[] beta) {
        return there.value() - ridge * Stats.dot(beta, beta) / 2;
    }

    private double[] slope() {
        double[] slope = point.score().clone();
        Stats.addScaled(slope, -ridge, coefficients);
        return slope;
    }

    private double[] step() {
        return Linear.times(inverse, slope());
    }

    private double[] moved(double[] step, double share) {
        return Rows.compute(step.length, j -> coefficients[j] + share * step[j]);
    }
}
