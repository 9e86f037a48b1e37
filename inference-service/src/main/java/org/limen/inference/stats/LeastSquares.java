package org.limen.inference.stats;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** Weighted least squares on standardized columns. A slight ridge settles columns that repeat each other. */
public final class LeastSquares {
    private final List<double[]> columns;
    private final double[] weights;
    private final double[][] inverse;

    public LeastSquares(List<double[]> columns, double[] weights) {
        this.columns = List.copyOf(columns);
        this.weights = weights;
        DMatrixRMaj gram = new DMatrixRMaj(columns.stream().map(this::products).toArray(double[][]::new));
        double ridge = 1e-8 * Stats.sum(weights);
        IntStream.range(0, columns.size()).forEach(j -> gram.add(j, j, ridge));
        CommonOps_DDRM.invert(gram);
        inverse = gram.get2DData();
    }

    public double[] coefficients(double[] y) {
        double[] products = products(y);
        return Rows.compute(products.length, j -> Stats.dot(inverse[j], products));
    }

    public double[] residuals(double[] y) {
        double[] coefficients = coefficients(y);
        double[] residuals = y.clone();
        IntStream.range(0, coefficients.length)
                .forEach(j -> Stats.addScaled(residuals, -coefficients[j], columns.get(j)));
        return residuals;
    }

    /** u′ (X′WX)⁻¹ u, where u = X′ {@code terms}. */
    public double scoreStatistic(double[] terms) {
        double[] score = Rows.compute(columns.size(), j -> Stats.dot(columns.get(j), terms));
        return Stats.dot(score, Rows.compute(score.length, j -> Stats.dot(inverse[j], score)));
    }

    /** The diagonal of the hat matrix. It adds up to the number of independent columns. */
    public double[] leverages() {
        return Rows.compute(weights.length, i -> {
            double[] row = Rows.compute(columns.size(), j -> columns.get(j)[i]);
            return weights[i] * Stats.dot(row, Rows.compute(row.length, j -> Stats.dot(inverse[j], row)));
        });
    }

    private double[] products(double[] y) {
        double[] weighted = Rows.compute(y.length, k -> weights[k] * y[k]);
        return Rows.compute(columns.size(), j -> Stats.dot(columns.get(j), weighted));
    }
}
