package org.limen.nuisance.learn;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.limen.core.numeric.Stats;

/** The factored Hessian of a penalized fit. */
final class Cholesky {
    private final int size;
    private final double[] lower;

    /** A trace of damping copes with collinear columns. It shortens Newton's steps but does not move their end. */
    Cholesky(DMatrixRMaj gram, DMatrixRMaj penalty) {
        size = gram.numRows;
        DMatrixRMaj hessian = gram.copy();
        Stats.addScaled(hessian.data, 1, penalty.data);
        for (int j = 0; j < size; j++) {
            hessian.add(j, j, 1e-11 * hessian.get(j, j) + 1e-12);
        }
        CholeskyDecompositionInner_DDRM decomposition = new CholeskyDecompositionInner_DDRM(true);
        if (!decomposition.decompose(hessian)) {
            throw new LearnerFailure("its equations are singular");
        }
        lower = decomposition.getT().data;
    }

    double[] solve(double[] right) {
        double[] solution = right.clone();
        TriangularSolver_DDRM.solveL(lower, solution, size);
        TriangularSolver_DDRM.solveTranL(lower, solution, size);
        return solution;
    }

    /** Vectors, for coefficients {@code from} on, whose dot products are the entries of the inverse. */
    double[][] inverseRoots(int from) {
        double[][] roots = new double[size][];
        double[][] rows = new double[size][];
        for (int i = from; i < size; i++) {
            rows[i] = Arrays.copyOfRange(lower, i * size, i * size + i + 1);
        }
        for (int j = from; j < size; j++) {
            double[] root = new double[size];
            for (int i = j; i < size; i++) {
                root[i] = ((i == j ? 1 : 0) - Stats.dot(rows[i], root, j, i)) / rows[i][i];
            }
            roots[j] = root;
        }
        return roots;
    }
}
