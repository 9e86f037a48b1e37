package org.limen.inference.stats;

/** Linear combinations of long vectors, in single precision, which is enough for random draws. */
final class Combinations {
    private Combinations() {}

    /** Adds each of the rows in [from, to), times its weight. Four at a time read and write the sums once. */
    static void add(float[] sums, float[] weights, float[][] rows, int from, int to) {
        int i = from;
        for (; i + 4 <= to; i += 4) {
            addFour(sums, weights, rows, i);
        }
        for (; i < to; i++) {
            addOne(sums, weights[i], rows[i]);
        }
    }

    private static void addOne(float[] sums, float weight, float[] row) {
        for (int b = 0; b < sums.length; b++) {
            sums[b] += weight * row[b];
        }
    }

    private static void addFour(float[] sums, float[] weights, float[][] rows, int from) {
        float w0 = weights[from];
        float w1 = weights[from + 1];
        float w2 = weights[from + 2];
        float w3 = weights[from + 3];
        float[] r0 = rows[from];
        float[] r1 = rows[from + 1];
        float[] r2 = rows[from + 2];
        float[] r3 = rows[from + 3];
        for (int b = 0; b < sums.length; b++) {
            sums[b] += (w0 * r0[b] + w1 * r1[b]) + (w2 * r2[b] + w3 * r3[b]);
        }
    }
}
