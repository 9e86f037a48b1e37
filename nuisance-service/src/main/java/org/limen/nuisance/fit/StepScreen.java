package org.limen.nuisance.fit;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Term;

/**
 * Finds steps in covariates, and products of two steps, that predict the marker or the outcome.
 *
 * <p>Greedy trees cannot see an interaction that has no main effect, and products of linear terms fit a step badly. With
 * residuals binned by two covariates, cumulative sums give the contrast of every four-quadrant cut at once (FAST, in
 * Lou, Caruana, Gehrke and Hooker, KDD 2013). The marker itself is screened, since it carries far more signal than any
 * 1(A ≥ v).
 */
final class StepScreen {
    private static final int MOST_ROWS = 20_000;
    private static final int MOST_COLUMNS = 30;
    private static final int ROUNDS = 3;
    /** Every pair is searched on coarse bins, and the best again on fine ones. */
    private static final int COARSE = 16;

    private static final int FINE = 128;
    private static final int LEAST_ROWS = 15;
    /** A step is 0 or 2, so that it meets a penalty as a standardized two-valued feature does. */
    private static final double HEIGHT = 2;

    /** Every call of an analysis screens the same rows. The key is a digest of all that the answer depends on. */
    private static final Cache<HashCode, List<Term>> RECENT =
            CacheBuilder.newBuilder().maximumSize(512).build();

    private final Matrix x;
    private final double[] weights;
    private final Cancellation cancellation;
    private final Bins[] coarse;
    /** Orthonormal under the weights, and spanning what is already allowed for. */
    private final List<double[]> basis = new ArrayList<>();

    private final List<Term> found = new ArrayList<>();

    /** Bin b holds the values from {@code edges[b]} to under the next edge. */
    private record Bins(int feature, double[] edges, int[] ofRow) {}

    /** A cut of two features, or of one where {@code second} is the same. */
    private record Cut(double statistic, int first, double firstKnot, int second, double secondKnot) {
        static final Cut NONE = new Cut(0, 0, 0, 0, 0);
    }

    private StepScreen(Matrix x, double[] weights, Cancellation cancellation) {
        this.x = x;
        this.weights = weights;
        this.cancellation = cancellation;
        // Indicators come last, since the other learners' products already cover them.
        coarse = IntStream.range(0, x.width())
                .boxed()
                .sorted(Comparator.comparing(j -> !Stats.hasMoreValuesThan(x.columns()[j], 2)))
                .limit(MOST_COLUMNS)
                .map(j -> bins(j, COARSE))
                .toArray(Bins[]::new);
        allowFor(Rows.filled(x.rows(), 1));
        Arrays.stream(coarse).forEach(bins -> allowFor(x.columns()[bins.feature]));
    }

    /** The terms that pass, from the {@code training} rows alone. */
    static List<Term> terms(FitData data, IntPredicate training) {
        if (data.inputs().marker().length == 0 || data.inputs().covariates().width() == 0) {
            return List.of();
        }
        int[] all = Rows.where(data.rows(), i -> data.weights()[i] > 0 && training.test(i));
        int[] rows = Rows.pick(all, Rows.spread(all.length, MOST_ROWS));
        if (rows.length < 4 * LEAST_ROWS) {
            return List.of();
        }
        Matrix x = data.inputs().covariates().pick(rows);
        double[] weights = Rows.pick(data.weights(), rows);
        double[] marker = Rows.compute(
                rows.length, k -> Math.max(-3, Math.min(3, data.inputs().marker()[0][rows[k]])));
        double[] outcome = data.outcome().length == 0 ? new double[0] : outcomes(data, rows);
        HashCode key = digest(x.append(weights, marker, outcome).columns());
        List<Term> terms = RECENT.getIfPresent(key);
        if (terms == null) {
            StepScreen screen = new StepScreen(x, weights, data.inputs().cancellation());
            screen.search(marker);
            if (outcome.length > 0) {
                screen.allowFor(marker);
                screen.search(outcome);
            }
            terms = List.copyOf(screen.found);
            RECENT.put(key, terms);
        }
        return terms;
    }

    private static double[] outcomes(FitData data, int[] rows) {
        double mean = Arrays.stream(rows)
                .filter(data::observed)
                .mapToDouble(i -> data.outcome()[i])
                .average()
                .orElse(0);
        return Rows.compute(rows.length, k -> data.observed(rows[k]) ? data.outcome()[rows[k]] : mean);
    }

    private static HashCode digest(double[][] columns) {
        Hasher hasher = Hashing.sha256().newHasher();
        for (double[] column : columns) {
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * column.length);
            bytes.asDoubleBuffer().put(column);
            hasher.putInt(column.length).putBytes(bytes);
        }
        return hasher.hash();
    }

    private void search(double[] target) {
        double price = 2 * Math.log((double) coarse.length * (coarse.length + 1) / 2 * FINE * COARSE);
        for (int round = 0; round < ROUNDS; round++) {
            double[] residual = residual(target);
            double spread = Stats.variance(residual, weights);
            Cut best = Cut.NONE;
            for (int a = 0; a < coarse.length; a++) {
                cancellation.check();
                for (int b = a; b < coarse.length; b++) {
                    Cut cut = coarse[a].edges.length > 2 || coarse[b].edges.length > 2
                            ? best(coarse[a], coarse[b], residual, spread)
                            : Cut.NONE;
                    best = cut.statistic > best.statistic ? cut : best;
                }
            }
            if (best.statistic > price / 2) {
                best = best(bins(best.first, FINE), bins(best.second, FINE), residual, spread);
            }
            if (best.statistic <= price) {
                return;
            }
            offer(new int[] {best.first}, best.firstKnot);
            if (best.second != best.first) {
                offer(new int[] {best.second}, best.secondKnot);
                offer(new int[] {best.first, best.second}, best.firstKnot, best.secondKnot);
            }
        }
    }

    private void offer(int[] features, double... knots) {
        Term term = new Term(HEIGHT, features, knots);
        if (allowFor(term.values(x))) {
            found.add(term);
        }
    }

    /** The best four-quadrant cut of two features; for one feature, its best step. */
    private Cut best(Bins first, Bins second, double[] residual, double spread) {
        boolean single = first.feature == second.feature;
        int height = first.edges.length;
        int width = single ? 1 : second.edges.length;
        // Rows, Σw, Σw², Σwr and Σ(wr)², each summed over the bins under a corner.
        double[][] sums = new double[5][(height + 1) * (width + 1)];
        for (int i = 0; i < residual.length; i++) {
            int cell = (first.ofRow[i] + 1) * (width + 1) + (single ? 1 : second.ofRow[i] + 1);
            double term = weights[i] * residual[i];
            sums[0][cell]++;
            sums[1][cell] += weights[i];
            sums[2][cell] += weights[i] * weights[i];
            sums[3][cell] += term;
            sums[4][cell] += term * term;
        }
        for (double[] sum : sums) {
            for (int a = 1; a <= height; a++) {
                for (int cell = a * (width + 1) + 1; cell < (a + 1) * (width + 1); cell++) {
                    sum[cell] += sum[cell - 1] + sum[cell - width - 1] - sum[cell - width - 2];
                }
            }
        }
        Cut best = Cut.NONE;
        double[] part = new double[sums.length];
        for (int a = 1; a < height; a++) {
            for (int b = 1; b < Math.max(2, width); b++) {
                double contrast = 0;
                double variance = 0;
                for (int quadrant = 0; quadrant < (single ? 2 : 4); quadrant++) {
                    int top = (quadrant % 2 == 0 ? 0 : a) * (width + 1);
                    int bottom = (quadrant % 2 == 0 ? a : height) * (width + 1);
                    int left = quadrant < 2 ? 0 : b;
                    int right = quadrant < 2 ? b : width;
                    for (int s = 0; s < sums.length; s++) {
                        part[s] = sums[s][bottom + right]
                                - sums[s][bottom + left]
                                - sums[s][top + right]
                                + sums[s][top + left];
                    }
                    contrast += (quadrant % 3 == 0 ? 1 : -1) * part[3] / part[1];
                    // The larger variance keeps a few cases in a small quadrant from selecting it.
                    variance += part[0] < LEAST_ROWS
                            ? Double.POSITIVE_INFINITY
                            : Math.max(spread * part[2], part[4]) / part[1] / part[1];
                }
                if (contrast * contrast > best.statistic * variance && variance > 1e-20) {
                    best = new Cut(
                            contrast * contrast / variance,
                            first.feature,
                            first.edges[a],
                            second.feature,
                            second.edges[single ? a : b]);
                }
            }
        }
        return best;
    }

    private Bins bins(int feature, int count) {
        double[] column = x.columns()[feature];
        double[] sorted = column.clone();
        Arrays.sort(sorted);
        double[] edges = Stats.distinct(Rows.compute(count, b -> sorted[(int) ((long) b * sorted.length / count)]));
        return new Bins(
                feature,
                edges,
                Arrays.stream(column)
                        .mapToInt(value -> Stats.firstAtLeast(edges, Math.nextUp(value)) - 1)
                        .toArray());
    }

    private double[] residual(double[] values) {
        double[] residual = values.clone();
        double[] weighted = Rows.compute(values.length, i -> weights[i] * values[i]);
        basis.forEach(direction -> Stats.addScaled(residual, -Stats.dot(direction, weighted), direction));
        return residual;
    }

    /** False if the column adds nothing to those before it. */
    private boolean allowFor(double[] column) {
        double[] rest = residual(column);
        double length = Math.sqrt(Stats.dot(weights, Rows.compute(rest.length, i -> rest[i] * rest[i])));
        boolean isNew = length > 1e-4 * Math.sqrt(Stats.sum(weights));
        if (isNew) {
            basis.add(Rows.compute(rest.length, i -> rest[i] / length));
        }
        return isNew;
    }
}
