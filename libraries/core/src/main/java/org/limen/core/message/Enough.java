package org.limen.core.message;

/** The amounts that several checks share, so that each is chosen once. */
public final class Enough {
    /** With fewer events, non-events or markers than this, their variance cannot be told. */
    public static final int FOR_A_VARIANCE = 5;

    /** A regression needs this many events, and non-events, for each thing that it estimates. */
    public static final int EVENTS_TO_FIT = 10;

    /** A bias under this share of an estimate never matters. */
    public static final double SHARE_TO_MATTER = 0.01;

    /** Nor does one under this many of its standard errors. */
    private static final double ERRORS_TO_MATTER = 0.25;

    private Enough() {}

    /** Both are shares of the estimate; the error is NaN if it has none. */
    public static boolean toMatter(double bias, double error) {
        return bias > SHARE_TO_MATTER && !(bias < ERRORS_TO_MATTER * error);
    }

    /** The least probability that a weight may be the inverse of, among so many rows: 5 / (√n ln n), and at most 0.1. */
    public static double leastProbability(int rows) {
        return Math.min(0.1, 5 / (Math.sqrt(rows) * Math.log(rows)));
    }
}
