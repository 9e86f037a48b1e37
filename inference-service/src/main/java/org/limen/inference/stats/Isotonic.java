package org.limen.inference.stats;

import java.util.Arrays;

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
}
