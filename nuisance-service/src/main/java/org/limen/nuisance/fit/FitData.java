package org.limen.nuisance.fit;

import org.limen.nuisance.model.Inputs;

/**
 * A checked table, ready to fit on.
 *
 * @param marker A, with NaN where it was not sampled; empty if there is none
 * @param outcome Y, with NaN where it is missing, or with a time its {@code Ending}; empty if there is none
 * @param time follow-up; empty if there is none
 * @param folds each row's fold, numbered from 0 without gaps
 */
public record FitData(
        Inputs inputs,
        double[] marker,
        double[] outcome,
        double[] weights,
        double[] time,
        int[] clusters,
        int[] folds,
        long seed) {
    int rows() {
        return weights.length;
    }

    boolean observed(int row) {
        return !Double.isNaN(outcome[row]);
    }
}
