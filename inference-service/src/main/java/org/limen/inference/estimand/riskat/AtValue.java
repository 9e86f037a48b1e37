package org.limen.inference.estimand.riskat;

import java.util.stream.DoubleStream;
import org.limen.inference.stats.Key;

/**
 * A marker value that everyone is given.
 *
 * @param median the marker's; reaching it shows how far a covariate confounds, which reaching the lowest value would not
 */
record AtValue(double place, double median) implements Key {
    @Override
    public DoubleStream markerValues() {
        return DoubleStream.of(place, median);
    }
}
