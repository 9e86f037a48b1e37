package org.limen.core.estimation;

/**
 * How much the data say about one estimate. The contract's message of this name describes each figure.
 *
 * @param unsolvedScore the mean of the influence function, which targeting should bring to 0
 */
public record Support(Counts counts, Overlap overlap, double unsolvedScore) {
    /** Of the rows that the estimate rests on, such as those above a threshold. */
    public record Counts(int rows, int events, double share, double effectiveSize, double peoplePerRow) {}

    /** The range of the probability of being among those rows, and what was raised to its floor. */
    public record Probabilities(double least, double greatest, double floor, int rowsTruncated) {}

    /** Whether some people are hardly ever among those rows, or hardly ever observed. */
    public record Overlap(
            Probabilities probabilities, boolean weak, double riskShareUnreached, double unreachedBelow) {}

    /** The least probability that a weight is the inverse of. */
    public double floor() {
        return overlap.probabilities().floor();
    }
}
