package org.limen.inference.study;

import java.util.Optional;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.stats.Influence;

/**
 * The independent units that rows belong to: themselves, or their clusters.
 *
 * @param source names these people among the analysis's independent sources of error
 * @param ids each row's unit; clusters are numbered over the whole table, since groups can share them
 * @param cluster the column that names the clusters
 */
public record Units(String source, int[] ids, int count, Optional<Variable> cluster) {
    public static Units independent(String source, int rows) {
        return new Units(source, Rows.all(rows), rows, Optional.empty());
    }

    public static Units clusters(Variable column) {
        int[] ids = column.codes();
        return new Units("clusters", ids, Rows.levels(ids), Optional.of(column));
    }

    public boolean clustered() {
        return cluster.isPresent();
    }

    Units pick(int[] rows) {
        return new Units(source, Rows.pick(ids, rows), count, cluster.map(column -> column.pick(rows)));
    }

    /** Sums an influence function over each unit. */
    public Influence contributions(double[] influence) {
        return Influence.of(source, influence, ids, count);
    }
}
