package org.limen.inference.stats;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal's upper tail, accurate far out. */
public final class Normal {
    private static final double ROOT_TWO = Math.sqrt(2);

    private Normal() {}

    /** P(Z > z). */
    public static double tail(double z) {
        return Erfc.value(z / ROOT_TWO) / 2;
    }

    /** The normal deviate with about the tail of a χ² statistic, by Wilson and Hilferty's cube root. */
    public static double ofChiSquare(double statistic, double degrees) {
        double spread = 2.0 / 9 / degrees;
        return (Math.cbrt(statistic / degrees) - 1 + spread) / Math.sqrt(spread);
    }

    /** The z with P(Z > z) = p. */
    public static double inverseTail(double p) {
        return ROOT_TWO * InverseErfc.value(2 * p);
    }
}
