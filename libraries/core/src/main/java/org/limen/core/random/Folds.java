package org.limen.core.random;

import java.util.Arrays;
import org.limen.core.numeric.Rows;

/** Deals rows into folds: stratified, with whole clusters together. */
public final class Folds {
    public static final int DEFAULT = 5;
    public static final int MOST = 20;

    private Folds() {}

    /** The stratum of (Δ, Y): 0 for no event, 1 for a missing outcome, 2 for an event or a high value. */
    public static int[] outcomeStrata(double[] outcome) {
        double mean =
                Arrays.stream(outcome).filter(y -> !Double.isNaN(y)).average().orElse(0);
        int[] strata = new int[outcome.length];
        Arrays.setAll(strata, i -> Double.isNaN(outcome[i]) ? 1 : outcome[i] > mean ? 2 : 0);
        return strata;
    }

    /**
     * Returns each row's fold. A cluster takes its rows' highest stratum, so clusters with events are spread evenly.
     * With fewer clusters than folds, the later folds stay empty.
     */
    public static int[] assign(int[] strata, int[] clusters, int folds, long seed) {
        int[] stratumOf = new int[Rows.levels(clusters)];
        Arrays.fill(stratumOf, -1);
        for (int i = 0; i < strata.length; i++) {
            stratumOf[clusters[i]] = Math.max(stratumOf[clusters[i]], strata[i]);
        }
        int[] order = Rows.where(stratumOf.length, cluster -> stratumOf[cluster] >= 0);
        Seeds.shuffle(order, seed);
        int[] foldOf = new int[stratumOf.length];
        int dealt = 0;
        for (int[] positions : Rows.byCode(Rows.pick(stratumOf, order))) {
            for (int position : positions) {
                foldOf[order[position]] = dealt++ % folds;
            }
        }
        return Rows.pick(foldOf, clusters);
    }
}
