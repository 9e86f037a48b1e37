package org.limen.inference.stats;

/** The range that a quantity lies in, and the link on which its estimate is taken to be normal. */
public record Scale(Link link, double low, double high) {
    /** A ratio, or any other positive quantity without a top. */
    public static final Scale POSITIVE = new Scale(Link.LOG, 0, Double.POSITIVE_INFINITY);

    public static final Scale REAL = new Scale(Link.LINEAR, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public double width() {
        return high - low;
    }
}
