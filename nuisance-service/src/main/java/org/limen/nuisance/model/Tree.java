package org.limen.nuisance.model;

/**
 * A regression tree as arrays over its nodes, with XGBoost's single-precision comparisons.
 *
 * @param features the split feature, or -1 at a leaf
 * @param values the split point, or the leaf's value
 * @param children the child for features under the split point; the other child follows it
 */
public record Tree(int[] features, float[] values, int[] children) implements Component {
    @Override
    public void addTo(double[] logit, Matrix x) {
        double[][] columns = x.columns();
        for (int i = 0; i < logit.length; i++) {
            int node = 0;
            while (features[node] >= 0) {
                // The sign bit picks the child without a branch, which would be mispredicted half the time.
                node = children[node]
                        + 1
                        + (Float.floatToRawIntBits((float) columns[features[node]][i] - values[node] + 0f) >> 31);
            }
            logit[i] += values[node];
        }
    }
}
