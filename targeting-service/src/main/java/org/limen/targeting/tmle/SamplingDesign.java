package org.limen.targeting.tmle;

import java.util.function.Function;
import org.limen.core.numeric.Rows;

/** How the rows with a marker stand for the cohort. */
public interface SamplingDesign {
    /** Ψ_v and its influence function on every cohort row, and how far the model-based variance exceeds that function's. */
    record Result(double value, double[] influence, double modelExcess) {}

    /** The weights of the rows with a marker, before any targeting. */
    double[] weights();

    /** Runs an estimator that takes weights. {@code projection} is H, or empty. */
    Result estimate(Function<double[], FullDataEstimate> estimator, double[] projection);

    /** Weights taken as known, with mean 1. */
    record Given(double[] weights) implements SamplingDesign {
        @Override
        public Result estimate(Function<double[], FullDataEstimate> estimator, double[] projection) {
            FullDataEstimate estimate = estimator.apply(weights);
            return new Result(
                    estimate.value(),
                    Rows.compute(weights.length, i -> weights[i] * estimate.influence()[i]),
                    estimate.modelExcess(weights));
        }
    }
}
