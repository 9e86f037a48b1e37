package org.limen.inference.design;

import org.limen.core.numeric.Rows;
import org.limen.inference.stats.Influence;

/**
 * The independent units that rows belong to: themselves, or their clusters.
 *
 * @param source names these people among the analysis's independent sources of error
 * @param ids each row's unit; clusters are numbered over the whole table, since groups can share them
 */
public record Units(String source, int[] ids, int count, boolean clustered) {
    static Units independent(String source, int rows) {
        return new Units(source, Rows.all(rows), rows, false);
    }

    static Units clusters(int[] ids) {
        return new Units("clusters", ids, Rows.levels(ids), true);
    }

    Units pick(int[] rows) {
        return new Units(source, Rows.pick(ids, rows), count, clustered);
    }

    /** Sums an influence function over each unit. */
    public Influence contributions(double[] influence) {
        return Influence.of(source, influence, ids, count);
    }
}
