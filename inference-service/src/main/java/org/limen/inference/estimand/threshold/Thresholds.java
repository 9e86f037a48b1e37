package org.limen.inference.estimand.threshold;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Direction;

/** Where a curve is estimated. */
public sealed interface Thresholds {
    /** {@linkplain Direction#orient Oriented}, for cohorts that share them. */
    double[] on(List<Weighting> cohorts, Direction direction);

    /** The caller's own. */
    record Given(double[] values) implements Thresholds {
        @Override
        public double[] on(List<Weighting> cohorts, Direction direction) {
            return Arrays.stream(values).map(direction::orient).toArray();
        }
    }

    /** Quantiles of the marker. */
    record Grid(int size) implements Thresholds {
        @Override
        public double[] on(List<Weighting> cohorts, Direction direction) {
            Function<Function<Weighting, double[]>, double[]> joined = part -> cohorts.stream()
                    .flatMapToDouble(cohort -> Arrays.stream(part.apply(cohort)))
                    .toArray();
            return Grids.thresholds(
                    joined.apply(cohort -> cohort.sample().marker()),
                    joined.apply(Weighting::weights),
                    joined.apply(Weighting::caseMarkers).length,
                    size);
        }
    }
}
