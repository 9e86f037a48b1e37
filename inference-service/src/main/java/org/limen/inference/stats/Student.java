package org.limen.inference.stats;

import org.apache.commons.numbers.gamma.RegularizedBeta;

/** Moves between Student's t and the normal deviate with the same tail. Infinite degrees of freedom change nothing. */
final class Student {
    private static final double NEARLY_NORMAL = 1e6;

    private Student() {}

    static double toNormal(double t, double degrees) {
        if (degrees > NEARLY_NORMAL || !Double.isFinite(t)) {
            return t;
        }
        double tail = RegularizedBeta.value(degrees / (degrees + t * t), degrees / 2, 0.5) / 2;
        return Math.copySign(Normal.inverseTail(Math.max(Double.MIN_NORMAL, tail)), t);
    }

    /** For a deviate that is not negative. */
    static double fromNormal(double z, double degrees) {
        if (degrees > NEARLY_NORMAL || !(z > 0)) {
            return z;
        }
        double low = z;
        double high = 2 * z;
        while (toNormal(high, degrees) < z) {
            high *= 2;
        }
        while (high - low > 1e-12 * high) {
            double middle = (low + high) / 2;
            boolean under = toNormal(middle, degrees) < z;
            low = under ? middle : low;
            high = under ? high : middle;
        }
        return high;
    }
}
