package org.limen.inference.stats;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;

/**
 * The law of the largest absolute value among many errors, from any one of them to the last. It samples the tail as
 * {@link GaussianMaximum} does, but draws by multiplying each error's contributions with shared noise. So it needs no
 * factor of their covariance, and its cost is in proportion to their number. A tail is good to a few percent of itself.
 */
public final class FamilyMaximum {
    /** Each is used with both signs. */
    private static final int DRAWS = 2048;

    /** Half of them are the heaviest contributions, whole. */
    private static final int DIMENSIONS = 1024;

    /** Each lighter one is spread over this many of the other places, so that no two become the same. */
    private static final int SHARES = 4;

    /** So many errors' sums stay in the cache while the noise goes by. */
    private static final int BLOCK = 16;

    private static final double GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

    /** The errors that may be drawn past the bar, increasing. */
    private final int[] anchors;

    /** For each error: its draws, and then its correlation with each anchor. */
    private final float[][] products;

    private final Cancellation cancellation;

    FamilyMaximum(List<Influence> family, long seed, Cancellation cancellation) {
        this.cancellation = cancellation;
        SplittableRandom random = new SplittableRandom(seed);
        float[][] errors = directions(family, random);
        anchors = Rows.spread(errors.length, DRAWS);
        float[][] factors = new float[errors[0].length][DRAWS + anchors.length];
        for (int i = 0; i < factors.length; i++) {
            for (int b = 0; b < factors[i].length; b++) {
                factors[i][b] = b < DRAWS ? (float) random.nextGaussian() : errors[anchors[b - DRAWS]][i];
            }
        }
        products = new float[errors.length][DRAWS + anchors.length];
        for (int from = 0; from < errors.length; from += BLOCK) {
            cancellation.check();
            for (int i = 0; i < factors.length; i += 4) {
                for (int k = from; k < Math.min(errors.length, from + BLOCK); k++) {
                    Combinations.add(products[k], errors[k], factors, i, Math.min(factors.length, i + 4));
                }
            }
        }
    }

    /** The most memory that it takes for so many errors. */
    public static long bytes(long errors) {
        return Float.BYTES * ((errors + DIMENSIONS) * (DRAWS + Math.min(errors, DRAWS)) + errors * DIMENSIONS);
    }

    /** P(max |Z| > c) over the errors from {@code first} on. */
    double tail(double c, int first) {
        cancellation.check();
        double bar = Math.min(30, c);
        double single = Normal.tail(bar);
        int skipped = Rows.where(anchors.length, a -> anchors[a] < first).length;
        int[] column = new int[DRAWS];
        float[] beyond = new float[DRAWS];
        float[] drawn = new float[DRAWS];
        for (int b = 0; b < DRAWS; b++) {
            int anchor = skipped + (int) ((b + 0.5) * (anchors.length - skipped) / DRAWS);
            column[b] = DRAWS + anchor;
            beyond[b] = (float) Normal.inverseTail(single * ((b + 0.5) * GOLDEN_STEP % 1));
            drawn[b] = products[anchors[anchor]][b];
        }
        int[] exceeding = new int[2 * DRAWS];
        for (int k = first; k < products.length; k++) {
            count(products[k], column, beyond, drawn, (float) bar, exceeding);
        }
        double share = Arrays.stream(exceeding)
                .mapToDouble(count -> 1.0 / Math.max(1, count))
                .average()
                .orElseThrow();
        return Math.min(1, 2 * Normal.tail(c) * (products.length - first) * share);
    }

    private static void count(float[] own, int[] column, float[] beyond, float[] drawn, float bar, int[] exceeding) {
        for (int b = 0; b < DRAWS; b++) {
            float correlation = own[column[b]];
            float mean = correlation * beyond[b];
            float rest = own[b] - correlation * drawn[b];
            if (Math.abs(mean) + Math.abs(rest) > bar) {
                exceeding[2 * b] += Math.abs(mean + rest) > bar ? 1 : 0;
                exceeding[2 * b + 1] += Math.abs(mean - rest) > bar ? 1 : 0;
            }
        }
    }

    /**
     * Each error as a vector of length 1. The contributions that carry most variance, which are the cases', stay apart. The
     * rest are added with random signs into the other places.
     */
    private static float[][] directions(List<Influence> family, SplittableRandom random) {
        double[] errors = family.stream().mapToDouble(Influence::standardError).toArray();
        List<double[][]> sources = Influence.bySource(family);
        double[] heft = sources.stream()
                .flatMapToDouble(source -> Arrays.stream(squares(source, errors)))
                .toArray();
        int[] order = IntStream.range(0, heft.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -heft[i]))
                .mapToInt(i -> i)
                .toArray();
        int[] place = new int[SHARES * heft.length];
        double[] factor = new double[place.length];
        for (int rank = 0; rank < order.length; rank++) {
            boolean apart = rank < DIMENSIONS / 2 || order.length <= DIMENSIONS;
            for (int at = SHARES * order[rank]; at < SHARES * (order[rank] + 1); at++) {
                place[at] = apart ? rank : random.nextInt(DIMENSIONS / 2, DIMENSIONS);
                factor[at] = apart ? 1.0 / SHARES : (random.nextBoolean() ? 1 : -1) / Math.sqrt(SHARES);
            }
        }
        float[][] directions = new float[family.size()][Math.min(DIMENSIONS, heft.length)];
        for (int k = 0; k < directions.length; k++) {
            double[] sums = new double[directions[k].length];
            int at = 0;
            for (double[][] source : sources) {
                for (double contribution : source[k]) {
                    for (int end = at + SHARES; at < end; at++) {
                        sums[place[at]] += factor[at] * contribution;
                    }
                }
            }
            double length = Math.max(Double.MIN_NORMAL, Math.sqrt(Stats.dot(sums, sums)));
            for (int i = 0; i < sums.length; i++) {
                directions[k][i] = (float) (sums[i] / length);
            }
        }
        return directions;
    }

    private static double[] squares(double[][] source, double[] errors) {
        double[] squares = new double[source[0].length];
        for (int k = 0; k < source.length; k++) {
            double scale = errors[k] > 0 ? 1 / errors[k] : 0;
            for (int i = 0; i < squares.length; i++) {
                squares[i] += source[k][i] * scale * (source[k][i] * scale);
            }
        }
        return squares;
    }
}
