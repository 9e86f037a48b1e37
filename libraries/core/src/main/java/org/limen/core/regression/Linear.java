package org.limen.core.regression;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** Products of a model's columns. A matrix of data is indexed by column, and then by row. */
public final class Linear {

    private Linear() {}

    /** X β, for so many rows. */
    public static double[] predictor(List<double[]> columns, double[] coefficients, int rows) {
        double[] sums = new double[rows];
        for (int j = 0; j < coefficients.length; j++) {
            Stats.addScaled(sums, coefficients[j], columns.get(j));
        }
        return sums;
    }

    /** X′ v. */
    public static double[] sums(List<double[]> columns, double[] values) {
        return Rows.compute(columns.size(), j -> Stats.dot(columns.get(j), values));
    }

    /** X′ diag(weights) X. */
    public static double[][] squares(List<double[]> columns, double[] weights) {
        double[][] all = columns.toArray(double[][]::new);
        double[][] squares = new double[all.length][all.length];
        for (int j = 0; j < all.length; j++) {
            Stats.addDots(Rows.times(all[j], weights), all, j + 1, 0, weights.length, squares[j]);
            for (int k = 0; k < j; k++) {
                squares[k][j] = squares[j][k];
            }
        }
        return squares;
    }

    /** A v. */
    public static double[] times(double[][] matrix, double[] vector) {
        return sums(Arrays.asList(matrix), vector);
    }

    /** The columns of X A′. */
    public static List<double[]> times(double[][] matrix, List<double[]> columns) {
        return Arrays.stream(matrix)
                .map(row -> predictor(columns, row, columns.get(0).length))
                .toList();
    }

    /** v′ A v. */
    public static double quadratic(double[][] matrix, double[] vector) {
        return Stats.dot(vector, times(matrix, vector));
    }

    /** The inverse of a symmetric matrix with {@code ridge} added to its diagonal; absent unless that is positive definite. */
    public static Optional<double[][]> inverse(double[][] matrix, double ridge) {
        RealMatrix sum = MatrixUtils.createRealMatrix(matrix);
        IntStream.range(0, matrix.length).forEach(j -> sum.addToEntry(j, j, ridge));
        try {
            return Optional.of(new CholeskyDecomposition(sum, Double.POSITIVE_INFINITY, 0)
                    .getSolver()
                    .getInverse()
                    .getData());
        } catch (MathIllegalArgumentException notPositive) {
            return Optional.empty();
        }
    }
}
