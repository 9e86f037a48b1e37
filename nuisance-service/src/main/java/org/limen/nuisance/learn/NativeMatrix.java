package org.limen.nuisance.learn;

import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoostError;

/** A training set in native memory, which the collector cannot see. */
final class NativeMatrix implements AutoCloseable {
    final DMatrix matrix;

    NativeMatrix(TrainingSet data, double intercept) throws XGBoostError {
        int rows = data.x().rows();
        int width = data.x().width();
        float[] cells = new float[Math.multiplyExact(rows, width)];
        for (int j = 0; j < width; j++) {
            double[] column = data.x().columns()[j];
            for (int i = 0; i < rows; i++) {
                cells[i * width + j] = (float) column[i];
            }
        }
        matrix = new DMatrix(cells, rows, width, Float.NaN);
        try {
            matrix.setLabel(floats(data.y(), 0));
            matrix.setWeight(floats(data.weights(), 0));
            matrix.setBaseMargin(floats(data.offset(), intercept));
        } catch (XGBoostError e) {
            matrix.dispose();
            throw e;
        }
    }

    @Override
    public void close() {
        matrix.dispose();
    }

    private static float[] floats(double[] values, double added) {
        float[] floats = new float[values.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) (values[i] + added);
        }
        return floats;
    }
}
