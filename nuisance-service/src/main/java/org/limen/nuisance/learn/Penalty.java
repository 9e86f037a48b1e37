package org.limen.nuisance.learn;

import org.ejml.data.DMatrixRMaj;
import org.limen.core.numeric.Stats;

/** A quadratic penalty βᵀSβ / 2. The base class is a ridge on the dense columns. */
class Penalty {
    final DMatrixRMaj matrix;

    Penalty(Design design, double ridge) {
        matrix = new DMatrixRMaj(design.size(), design.size());
        for (int j = 1; j < design.start(0); j++) {
            matrix.set(j, j, ridge);
        }
    }

    /** Lets the penalty adapt to the current quadratic approximation; returns whether it has settled. */
    boolean retune(DMatrixRMaj gram, double[] gradient, double[] beta) {
        return true;
    }

    final double value(double[] beta) {
        return Stats.dot(beta, times(matrix, beta)) / 2;
    }

    static double[] times(DMatrixRMaj matrix, double[] vector) {
        DMatrixRMaj product = new DMatrixRMaj(vector.length, 1);
        org.ejml.dense.row.mult.MatrixVectorMult_DDRM.mult(matrix, DMatrixRMaj.wrap(vector.length, 1, vector), product);
        return product.data;
    }
}
