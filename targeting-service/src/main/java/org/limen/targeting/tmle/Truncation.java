package org.limen.targeting.tmle;

import org.limen.core.message.Enough;

/** The floors on g_v and G. {@code given} is NaN for the default. */
public record Truncation(double given, int rows) {
    /** Even a floor of 0 must leave something to divide by. */
    private static final double LEAST = 1e-12;

    public double floor() {
        return Double.isNaN(given) ? Enough.leastProbability(rows) : Math.max(LEAST, given);
    }

    /** A default floor above the typical g_v would shrink every weight alike, and with them the standard error. */
    public double floorAbove(double shareAbove) {
        return Double.isNaN(given) ? Math.max(LEAST, Math.min(floor(), shareAbove / 2)) : floor();
    }
}
