package org.limen.nuisance.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.limen.core.numeric.Logistic;

/** One or two regressions, and how the requested vectors follow from them. */
public sealed interface Fit {
    /** Names a vector: the request's entry and, for a hazard, the time interval. */
    record Output(int index, int interval) {}

    List<Output> outputs();

    /** Hands over the vectors one by one, so that they need not all be in memory. */
    void evaluate(Inputs inputs, BiConsumer<Output, double[]> sink);

    /** Output j is {@code low + span} times the prediction at level j. */
    record Direct(List<Output> outputs, Regression regression, double low, double span) implements Fit {
        @Override
        public void evaluate(Inputs inputs, BiConsumer<Output, double[]> sink) {
            for (int j = 0; j < outputs.size(); j++) {
                double[] values = regression.predict(inputs, j);
                for (int i = 0; i < values.length; i++) {
                    values[i] = low + span * values[i];
                }
                sink.accept(outputs.get(j), values);
            }
        }
    }

    /**
     * Appendix G's substitution estimators, from the hazard of the marker's falling in each bin.
     *
     * @param outcome null for g_v; for Q_v, the outcome regression at each bin's mean marker
     * @param positions each threshold's bin, plus the share of that bin that lies under it
     */
    record Substitution(
            List<Output> outputs,
            Regression hazard,
            @Nullable Regression outcome,
            double[] positions) implements Fit {
        @Override
        public void evaluate(Inputs inputs, BiConsumer<Output, double[]> sink) {
            int bins = hazard.levels().count();
            int n = inputs.rows();
            // Row b of each holds the sum over bins b and up: of their probabilities, and of those times the outcome.
            double[][] mass = new double[bins + 1][n];
            double[][] risk = new double[bins + 1][outcome == null ? 0 : n];
            Arrays.fill(mass[0], 1);
            for (int b = 0; b < bins; b++) {
                double[] stop = hazard.predict(inputs, b);
                for (int i = 0; i < n; i++) {
                    mass[b + 1][i] = mass[b][i] * (1 - (b == bins - 1 ? 1 : Logistic.clip(stop[i])));
                }
            }
            for (int b = bins - 1; b >= 0 && outcome != null; b--) {
                double[] mean = outcome.predict(inputs, b);
                for (int i = 0; i < n; i++) {
                    risk[b][i] = risk[b + 1][i] + mean[i] * (mass[b][i] - mass[b + 1][i]);
                }
            }
            for (int j = 0; j < positions.length; j++) {
                inputs.cancellation().check();
                int b = Math.min(bins - 1, (int) positions[j]);
                double under = positions[j] - b;
                double[] values = new double[n];
                for (int i = 0; i < n; i++) {
                    double above = mass[b][i] - under * (mass[b][i] - mass[b + 1][i]);
                    values[i] = outcome == null
                            ? above
                            : above > 0 ? Math.min(1, (risk[b][i] - under * (risk[b][i] - risk[b + 1][i])) / above) : 0;
                }
                sink.accept(outputs.get(j), values);
            }
        }
    }
}
