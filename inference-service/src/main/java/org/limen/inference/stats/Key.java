package org.limen.inference.stats;

import java.util.stream.DoubleStream;

/** Tells an estimate from the others of its curve. Each estimand has its own kind. */
public interface Key {
    /** Its place along the curve, in the caller's units. */
    double place();

    /** The marker values whose overlap and confounding bear on it. */
    default DoubleStream markerValues() {
        return DoubleStream.of(place());
    }

    /** Whether the vectors behind it are among an analysis's details. */
    default boolean hasDetails() {
        return false;
    }

    /** A marker value at which everyone's is at least that, or at most. */
    record Threshold(double place) implements Key {
        @Override
        public boolean hasDetails() {
            return true;
        }
    }
}
