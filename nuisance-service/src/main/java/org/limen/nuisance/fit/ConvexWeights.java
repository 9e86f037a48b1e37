package org.limen.nuisance.fit;

import java.util.stream.IntStream;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** The ensemble's weights: the point of the simplex with the least log loss. */
final class ConvexWeights {
    private static final int MOST_ITERATIONS = 12;
    private static final int EXCHANGES = 200;

    private ConvexWeights() {}

    /** Newton's method from the best single member; each step solves a small quadratic problem on the simplex. */
    static double[] solve(double[][] predictions, double[] losses, double[] y, double[] w) {
        int members = predictions.length;
        int best = IntStream.range(0, members)
                .reduce((a, b) -> losses[b] < losses[a] ? b : a)
                .orElseThrow();
        double[] weights = Rows.compute(members, m -> m == best ? 1 : 0);
        double loss = losses[best];
        for (int iteration = 0; iteration < MOST_ITERATIONS && members > 1; iteration++) {
            double[] current = weights;
            double[] target = quadraticMinimum(predictions, current, y, w);
            double before = loss;
            for (double length = 1; length > 0.01 && loss == before; length /= 2) {
                double share = length;
                double[] next = Rows.compute(members, m -> (1 - share) * current[m] + share * target[m]);
                double nextLoss = loss(blend(predictions, next), y, w);
                if (nextLoss < loss) {
                    loss = nextLoss;
                    weights = next;
                }
            }
            if (before - loss < 1e-6 * before) {
                break;
            }
        }
        return weights;
    }

    static double loss(double[] p, double[] y, double[] w) {
        double sum = 0;
        for (int i = 0; i < y.length; i++) {
            sum += w[i] * Logistic.loss(y[i], p[i]);
        }
        return sum / Stats.sum(w);
    }

    private static double[] blend(double[][] predictions, double[] weights) {
        double[] p = new double[predictions[0].length];
        for (int m = 0; m < weights.length; m++) {
            Stats.addScaled(p, weights[m], predictions[m]);
        }
        return p;
    }

    private static double[] quadraticMinimum(double[][] predictions, double[] start, double[] y, double[] w) {
        int members = start.length;
        double[] p = blend(predictions, start);
        double[] slope = new double[p.length];
        double[] bend = new double[p.length];
        for (int i = 0; i < p.length; i++) {
            double q = Logistic.clip(p[i]);
            double up = y[i] / q;
            double down = (1 - y[i]) / (1 - q);
            slope[i] = w[i] * (down - up);
            bend[i] = w[i] * (up / q + down / (1 - q));
        }
        double[] gradient = Rows.compute(members, m -> Stats.dot(predictions[m], slope));
        double[][] hessian = new double[members][members];
        double[] weighted = new double[p.length];
        for (int a = 0; a < members; a++) {
            for (int i = 0; i < p.length; i++) {
                weighted[i] = bend[i] * predictions[a][i];
            }
            for (int b = 0; b <= a; b++) {
                hessian[a][b] = Stats.dot(weighted, predictions[b]);
                hessian[b][a] = hessian[a][b];
            }
        }
        double[] weights = start.clone();
        for (int exchange = 0; exchange < EXCHANGES; exchange++) {
            for (int a = 0; a < members; a++) {
                for (int b = 0; b < a; b++) {
                    double curvature = hessian[a][a] + hessian[b][b] - 2 * hessian[a][b];
                    if (curvature > 1e-12 * hessian[a][a]) {
                        double moved =
                                Math.max(-weights[a], Math.min(weights[b], (gradient[b] - gradient[a]) / curvature));
                        weights[a] += moved;
                        weights[b] -= moved;
                        Stats.addScaled(gradient, moved, hessian[a]);
                        Stats.addScaled(gradient, -moved, hessian[b]);
                    }
                }
            }
        }
        return weights;
    }
}
