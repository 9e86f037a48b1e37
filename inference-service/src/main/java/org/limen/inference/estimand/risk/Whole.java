package org.limen.inference.estimand.risk;

import java.util.stream.DoubleStream;
import org.limen.core.numeric.Distribution;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Key;
import org.limen.inference.study.Direction;

/**
 * Names an estimate that concerns the marker's whole range.
 *
 * @param median the marker's, as the caller would write it; reaching it shows how far a covariate confounds
 */
public record Whole(double place, double median) implements Key {

    public static double median(Weighting cohort, Direction direction) {
        return direction.orient(new Distribution(cohort.sample().marker(), cohort.weights()).quantile(0.5));
    }

    @Override
    public DoubleStream markerValues() {
        return DoubleStream.of(median);
    }
}
