package org.limen.nuisance.learn;

import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Stats;

/** A training set in native memory, which the collector cannot see. */
final class NativeMatrix implements AutoCloseable {
    final DMatrix matrix;
    /** Weights are passed relative to this one, so that equal weights need not be passed at all. */
    final double unitWeight;
    /** The starting probability, which applies when the rows have no margins of their own. */
    final double baseScore;

    /** @param ownMargins whether rows differ in their offsets */
    NativeMatrix(TrainingSet data, double intercept, boolean ownMargins) throws XGBoostError {
        int rows = data.x().rows();
        int width = data.x().width();
        float[] cells = new float[Math.multiplyExact(rows, width)];
        for (int j = 0; j < width; j++) {
            double[] column = data.x().columns()[j];
            for (int i = 0; i < rows; i++) {
                cells[i * width + j] = (float) column[i];
            }
        }
        unitWeight = Stats.sum(data.weights()) / rows;
        baseScore = Logistic.expit(intercept + data.offset()[0]);
        // Floats cannot hold a starting probability very near 0 or 1, but they can hold its logit.
        boolean margins = ownMargins || baseScore < 1e-4 || baseScore > 1 - 1e-3;
        matrix = new DMatrix(cells, rows, width, Float.NaN);
        UnpackedLibrary.remove();
        try {
            matrix.setLabel(floats(data.y(), 0, 1));
            if (!Stats.isConstant(data.weights())) {
                matrix.setWeight(floats(data.weights(), 0, unitWeight));
            }
            if (margins) {
                matrix.setBaseMargin(floats(data.offset(), intercept, 1));
            }
        } catch (XGBoostError e) {
            matrix.dispose();
            throw e;
        }
    }

    @Override
    public void close() {
        matrix.dispose();
    }

    private static float[] floats(double[] values, double added, double divisor) {
        float[] floats = new float[values.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) ((values[i] + added) / divisor);
        }
        return floats;
    }
}
