package org.limen.inference.stats;

/** The range that a quantity lies in, and the link on which its estimate is taken to be normal. */
public record Scale(Link link, double low, double high) {
    public double width() {
        return high - low;
    }
}
