package org.limen.nuisance.model;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.limen.core.work.Cancellation;

/**
 * Rows to predict for.
 *
 * @param marker the marker's feature, or no column
 * @param heldOut the rows of each fold, for out-of-fold predictions; null for new rows
 */
public record Inputs(
        Matrix covariates,
        double[][] marker,
        int @Nullable [][] heldOut,
        Executor executor,
        Cancellation cancellation) {
    public int rows() {
        return covariates.rows();
    }

    public Matrix features(boolean withMarker) {
        return withMarker ? covariates.append(marker) : covariates;
    }
}
