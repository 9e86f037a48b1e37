package org.limen.inference.stats;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;

/** P-values adjusted for testing many thresholds. */
public final class Multiplicity {
    private Multiplicity() {}

    /** Benjamini and Hochberg's, as R's {@code p.adjust(p, "BH")}. */
    public static double[] falseDiscovery(double[] p) {
        int[] order = increasing(p);
        double[] adjusted = new double[p.length];
        double least = 1;
        for (int rank = p.length - 1; rank >= 0; rank--) {
            least = Math.min(least, p[order[rank]] * p.length / (rank + 1));
            adjusted[order[rank]] = least;
        }
        return adjusted;
    }

    /** Each hypothesis is tested only if all before it in {@code order} were rejected. */
    public static double[] fixedSequence(double[] p, int[] order) {
        double[] adjusted = new double[p.length];
        double greatest = 0;
        for (int j : order) {
            greatest = Math.max(greatest, p[j]);
            adjusted[j] = greatest;
        }
        return adjusted;
    }

    /** Step-down max-t for one-sided statistics {@code z}, which belong to {@code members} of {@code maximum}. */
    public static double[] stepDown(double[] z, int[] members, GaussianMaximum maximum) {
        int[] order = increasing(Rows.compute(z.length, j -> -z[j]));
        double[] p = new double[z.length];
        for (int rank = 0; rank < z.length; rank++) {
            p[order[rank]] =
                    maximum.tail(z[order[rank]], Rows.pick(members, Arrays.copyOfRange(order, rank, z.length)), false);
        }
        return fixedSequence(p, order);
    }

    private static int[] increasing(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> values[j]))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
