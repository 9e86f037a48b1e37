package org.limen.core.numeric;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Selects and builds per-row arrays. */
public final class Rows {
    private Rows() {}

    public static int[] where(int count, IntPredicate keep) {
        int[] rows = new int[count];
        int kept = 0;
        for (int i = 0; i < count; i++) {
            rows[kept] = i;
            kept += keep.test(i) ? 1 : 0;
        }
        return kept == count ? rows : Arrays.copyOf(rows, kept);
    }

    public static int[] all(int count) {
        int[] rows = new int[count];
        Arrays.setAll(rows, i -> i);
        return rows;
    }

    /** The rows of each code, for codes numbered from 0. */
    public static int[][] byCode(int[] codes) {
        int[] sizes = new int[levels(codes)];
        for (int code : codes) {
            sizes[code]++;
        }
        int[][] rows = new int[sizes.length][];
        Arrays.setAll(rows, code -> new int[sizes[code]]);
        for (int i = codes.length - 1; i >= 0; i--) {
            rows[codes[i]][--sizes[codes[i]]] = i;
        }
        return rows;
    }

    /** One more than the highest code. */
    public static int levels(int[] codes) {
        int highest = -1;
        for (int code : codes) {
            highest = Math.max(highest, code);
        }
        return highest + 1;
    }

    public static double[] pick(double[] values, int[] rows) {
        double[] picked = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            picked[i] = values[rows[i]];
        }
        return picked;
    }

    public static int[] pick(int[] values, int[] rows) {
        int[] picked = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            picked[i] = values[rows[i]];
        }
        return picked;
    }

    /** The inverse of {@code pick}: puts {@code values} at {@code rows} of {@code target}. */
    public static void scatter(double[] values, int[] rows, double[] target) {
        for (int i = 0; i < rows.length; i++) {
            target[rows[i]] = values[i];
        }
    }

    public static double[] filled(int count, double value) {
        double[] values = new double[count];
        Arrays.fill(values, value);
        return values;
    }

    public static double[] compute(int count, IntToDoubleFunction value) {
        double[] values = new double[count];
        Arrays.setAll(values, value);
        return values;
    }

    /** The products, place by place. */
    public static double[] times(double[] a, double[] b) {
        double[] products = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            products[i] = a[i] * b[i];
        }
        return products;
    }

    /** At most {@code most} evenly spaced positions out of {@code count}, the ends included. */
    public static int[] spread(int count, int most) {
        int[] positions = new int[Math.min(count, most)];
        Arrays.setAll(positions, i -> i == 0 ? 0 : (int) Math.round(i * (count - 1.0) / (positions.length - 1)));
        return positions;
    }
}
