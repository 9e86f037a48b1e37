package org.limen.inference.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.limen.core.numeric.Rows;
import org.limen.core.work.Cancellation;

/**
 * The law of the largest of correlated standard normals.
 *
 * <p>P(max > c) is the union bound times E[1 / S], where one coordinate is drawn past c and S counts all that are.
 * Unlike plain sampling, its relative error does not grow in the tail, so a few draws fix a quantile to 0.01.
 */
public final class GaussianMaximum {
    private static final int BLOCK = 1000;

    private final double[][] correlation;
    private final float[][] draws;
    private final Cancellation cancellation;

    /** The covariance may be singular, but its diagonal is positive. */
    public GaussianMaximum(double[][] covariance, long seed, Cancellation cancellation) {
        int count = covariance.length;
        this.cancellation = cancellation;
        correlation = new double[count][];
        Arrays.setAll(
                correlation,
                j -> Rows.compute(
                        count, k -> covariance[j][k] / Math.sqrt(covariance[j][j]) / Math.sqrt(covariance[k][k])));
        draws = new float[count][count == 1 ? 0 : count <= 6 ? 20_000 : 40_000];
        if (count == 1) {
            return;
        }
        float[][] loadings = loadings();
        SplittableRandom random = new SplittableRandom(seed);
        float[][] noise = new float[loadings[0].length][BLOCK];
        float[] block = new float[BLOCK];
        for (int from = 0; from < draws[0].length; from += BLOCK) {
            cancellation.check();
            for (float[] factor : noise) {
                for (int b = 0; b < BLOCK; b++) {
                    factor[b] = (float) random.nextGaussian();
                }
            }
            for (int j = 0; j < count; j++) {
                Arrays.fill(block, 0);
                Combinations.add(block, loadings[j], noise, 0, noise.length);
                System.arraycopy(block, 0, draws[j], from, BLOCK);
            }
        }
    }

    /** The c with P(max Z > c) = alpha over {@code members}, or P(max |Z| > c) if two-sided. */
    public double quantile(double alpha, int[] members, boolean twoSided) {
        double each = twoSided ? alpha / 2 : alpha;
        double c = Normal.inverseTail(each / Math.sqrt(members.length));
        // The effective number of tests changes slowly with c, so this settles in a few steps.
        for (int step = 0; step < 10; step++) {
            double previous = c;
            c = Normal.inverseTail(each / effectiveTests(c, members, twoSided));
            if (Math.abs(c - previous) < 2e-3) {
                break;
            }
        }
        return c;
    }

    /** P(max Z > c) over {@code members}, or P(max |Z| > c) if two-sided. */
    public double tail(double c, int[] members, boolean twoSided) {
        double single = (twoSided ? 2 : 1) * Normal.tail(c);
        return Math.min(1, single * effectiveTests(Math.max(-8, Math.min(30, c)), members, twoSided));
    }

    private double effectiveTests(double c, int[] members, boolean twoSided) {
        if (members.length == 1) {
            return 1;
        }
        int each = draws[0].length / members.length;
        double single = Normal.tail(c);
        double[] beyond = Rows.compute(each, b -> Normal.inverseTail(single * (b + 0.5) / each));
        float[] shift = new float[each];
        int[] exceeding = new int[each];
        double sum = 0;
        for (int m = 0; m < members.length; m++) {
            cancellation.check();
            int j = members[m];
            for (int b = 0; b < each; b++) {
                shift[b] = (float) (beyond[b] - draws[j][m * each + b]);
            }
            Arrays.fill(exceeding, 1);
            for (int k : members) {
                if (k != j) {
                    count(draws[k], m * each, (float) correlation[j][k], shift, (float) c, twoSided, exceeding);
                }
            }
            for (int count : exceeding) {
                sum += 1.0 / count;
            }
        }
        return sum / each;
    }

    private static void count(
            float[] z, int from, float slope, float[] shift, float c, boolean twoSided, int[] exceeding) {
        for (int b = 0; b < shift.length; b++) {
            float value = z[from + b] + slope * shift[b];
            exceeding[b] += Float.floatToRawIntBits(c - (twoSided ? Math.abs(value) : value)) >>> 31;
        }
    }

    /** For each coordinate, its entries in the eigenvectors times the roots of their eigenvalues, without the null directions. */
    private float[][] loadings() {
        int count = correlation.length;
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(count, true, true);
        if (!eigen.decompose(new DMatrixRMaj(correlation))) {
            throw new IllegalStateException("the correlation matrix has no eigendecomposition");
        }
        List<double[]> factors = new ArrayList<>();
        for (int r = 0; r < count; r++) {
            double value = eigen.getEigenvalue(r).real;
            DMatrixRMaj vector = eigen.getEigenVector(r);
            if (value > 1e-10) {
                factors.add(Rows.compute(count, j -> Math.sqrt(value) * vector.get(j)));
            }
        }
        float[][] loadings = new float[count][factors.size()];
        for (int r = 0; r < factors.size(); r++) {
            for (int j = 0; j < count; j++) {
                loadings[j][r] = (float) factors.get(r)[j];
            }
        }
        return loadings;
    }
}
