package org.limen.nuisance.model;

import java.util.Arrays;
import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.core.work.Parallel;

/** A cross-fitted regression: one model for each fold, or a single one for all. */
public record Regression(boolean usesMarker, List<Blend> folds, Levels levels) {
    /** Few enough rows to stay in cache while every tree reads them. */
    private static final int BLOCK = 2048;

    /** Out-of-fold predictions for the training rows; the mean over the folds' models for new rows. */
    public double[] predict(Inputs inputs, int level) {
        if (levels.isKnown(level)) {
            return Rows.filled(inputs.rows(), levels.baselines()[level]);
        }
        double[] values = new double[inputs.rows()];
        int[][] heldOut = inputs.heldOut();
        if (heldOut != null) {
            Parallel.map(inputs.executor(), heldOut.length, fold -> {
                add(folds.get(folds.size() == 1 ? 0 : fold), inputs, heldOut[fold], level, values);
                return fold;
            });
            return values;
        }
        int[] all = Rows.all(values.length);
        folds.forEach(model -> add(model, inputs, all, level, values));
        Arrays.setAll(values, i -> values[i] / folds.size());
        return values;
    }

    private void add(Blend model, Inputs inputs, int[] rows, int level, double[] values) {
        Matrix x = inputs.features(usesMarker);
        for (int from = 0; from < rows.length; from += BLOCK) {
            inputs.cancellation().check();
            int[] block = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + BLOCK));
            int[] at = new int[block.length];
            Arrays.fill(at, level);
            double[] predicted = model.predict(levels.extend(x.pick(block), at), levels.offsets(at));
            for (int i = 0; i < block.length; i++) {
                values[block[i]] += predicted[i];
            }
        }
    }
}
