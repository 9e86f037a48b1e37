package org.limen.nuisance.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Term;

/** The step functions of the Highly Adaptive Lasso: products of 1(feature ≥ knot). */
final class HalBasis {
    static final int MOST_TERMS = 6_000;

    private HalBasis() {}

    /** Each higher order gets a quarter of the knots, and fewer still where the basis would pass its bound. */
    static List<Term> terms(Matrix x, int knots, int degree) {
        List<Term> terms = new ArrayList<>();
        Distribution[] columns = Arrays.stream(x.columns())
                .map(column -> new Distribution(column, Rows.filled(column.length, 1)))
                .toArray(Distribution[]::new);
        for (int order = 1; order <= degree; order++) {
            int before = terms.size();
            int count = Math.max(Math.min(2, knots), knots >> (2 * (order - 1)));
            while (!extend(terms, knots(columns, count), order, 0, new Term(0, new int[0], new double[0]))) {
                terms.subList(before, terms.size()).clear();
                if (--count == 0) {
                    throw new LearnerFailure("its basis would pass " + MOST_TERMS + " functions; lower its degree");
                }
            }
        }
        return terms;
    }

    /** The rows on which a term is 1. */
    static BitSet support(Term term, Matrix x) {
        double[] values = new double[x.rows()];
        term.addTo(values, x);
        BitSet rows = new BitSet(x.rows());
        for (int i = 0; i < values.length; i++) {
            if (values[i] != 0) {
                rows.set(i);
            }
        }
        return rows;
    }

    private static double[][] knots(Distribution[] columns, int count) {
        return Arrays.stream(columns)
                .map(column -> {
                    double lowest = column.quantile(0);
                    double[] knots = Arrays.stream(
                                    Stats.distinct(Rows.compute(count, k -> column.quantile((k + 1.0) / (count + 1)))))
                            .filter(knot -> knot > lowest)
                            .toArray();
                    // A rare indicator has no quantile above its lowest value.
                    return knots.length == 0 && column.quantile(1) > lowest ? new double[] {column.quantile(1)} : knots;
                })
                .toArray(double[][]::new);
    }

    /** Adds every term that has {@code remaining} more factors than {@code stem}; false once past the bound. */
    private static boolean extend(List<Term> terms, double[][] knots, int remaining, int firstFeature, Term stem) {
        if (remaining == 0) {
            terms.add(stem);
            return terms.size() <= MOST_TERMS;
        }
        int order = stem.features().length;
        for (int j = firstFeature; j < knots.length; j++) {
            for (double knot : knots[j]) {
                Term longer =
                        new Term(1, Arrays.copyOf(stem.features(), order + 1), Arrays.copyOf(stem.knots(), order + 1));
                longer.features()[order] = j;
                longer.knots()[order] = knot;
                if (!extend(terms, knots, remaining - 1, j + 1, longer)) {
                    return false;
                }
            }
        }
        return true;
    }
}
