package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.limen.core.numeric.Rows;

/** Least-squares isotonic regression with equal weights, by pooling adjacent violators, as R's {@code isoreg}. */
public final class Isotonic {
    private Isotonic() {}

    public static double[] fit(double[] values, boolean increasing) {
        double sign = increasing ? 1 : -1;
        double[] sums = new double[values.length];
        int[] sizes = new int[values.length];
        int top = -1;
        for (double value : values) {
            sums[++top] = value;
            sizes[top] = 1;
            while (top > 0 && sign * sums[top - 1] / sizes[top - 1] > sign * sums[top] / sizes[top]) {
                sums[top - 1] += sums[top];
                sizes[top - 1] += sizes[top];
                top--;
            }
        }
        double[] fitted = new double[values.length];
        for (int block = 0, at = 0; block <= top; at += sizes[block++]) {
            Arrays.fill(fitted, at, at + sizes[block], sums[block] / sizes[block]);
        }
        return fitted;
    }

    /**
     * Projects the estimates and each limit of the values that have a band. If the truth is monotone, the new band covers
     * it whenever the old one does.
     */
    static Uncertain[] project(Uncertain[] values, boolean increasing) {
        int[] banded = Rows.where(values.length, j -> !Double.isNaN(values[j].bandUpper()));
        List<double[]> parts = Stream.<ToDoubleFunction<Uncertain>>of(
                        Uncertain::estimate,
                        Uncertain::lower,
                        Uncertain::upper,
                        Uncertain::bandLower,
                        Uncertain::bandUpper)
                .map(part -> fit(Rows.compute(banded.length, m -> part.applyAsDouble(values[banded[m]])), increasing))
                .toList();
        Uncertain[] projected = new Uncertain[values.length];
        Arrays.fill(projected, Uncertain.NONE);
        for (int m = 0; m < banded.length; m++) {
            projected[banded[m]] = new Uncertain(
                    parts.get(0)[m], Double.NaN, parts.get(1)[m], parts.get(2)[m], parts.get(3)[m], parts.get(4)[m]);
        }
        return projected;
    }
}
