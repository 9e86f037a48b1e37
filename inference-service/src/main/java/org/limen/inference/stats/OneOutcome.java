package org.limen.inference.stats;

import java.util.Optional;
import org.limen.core.message.Status;

/**
 * What a row with no events, or only events, says about a risk. It has no standard error, but the probability of seeing it is
 * known at any risk: it is the binomial one, on the sampled rows' odds. Those overstate the cohort's by the number of
 * people that a row stands for.
 */
record OneOutcome(Estimate row, Confidence confidence) {
    /** Absent if the row has both outcomes, or may be biased. */
    static Optional<OneOutcome> toTest(Estimate row, Confidence confidence) {
        boolean one = row.status() == Status.NO_EVENTS || row.status() == Status.ALL_EVENTS;
        return one && !row.statuses().suspectsBias() ? Optional.of(new OneOutcome(row, confidence)) : Optional.empty();
    }

    /** The risk at which such a row has this probability. */
    double limit(double probability) {
        double odds = Math.expm1(-Math.log(probability) / row.counts().effectiveSize())
                / row.counts().peoplePerRow();
        double reach = (row.scale().high() - row.scale().low()) / (1 + 1 / odds);
        return hasNoEvents() ? row.scale().low() + reach : row.scale().high() - reach;
    }

    /** The probability of such a row at a risk. */
    double probabilityAt(double risk) {
        return probability(risk, 0);
    }

    /** The same at an estimated risk, whose error makes the count negative binomial. Clusters add to that error. */
    double probabilityAt(Estimate risk) {
        double span = row.scale().high() - row.scale().low();
        double errorOfLogit = Spread.of(risk, confidence).intervalError()
                * span
                / ((risk.value() - row.scale().low()) * (row.scale().high() - risk.value()));
        return probability(
                risk.value(), errorOfLogit * errorOfLogit + 1 / risk.widening().clusters());
    }

    boolean hasNoEvents() {
        return row.status() == Status.NO_EVENTS;
    }

    private double probability(double risk, double relativeVariance) {
        double odds = (risk - row.scale().low()) / (row.scale().high() - risk);
        double rows = row.counts().effectiveSize();
        double expected = rows * row.counts().peoplePerRow() * (hasNoEvents() ? odds : 1 / odds);
        double dispersion = 1 / rows + relativeVariance;
        double probability = Math.exp(-Math.log1p(expected * dispersion) / dispersion);
        return Double.isNaN(probability) ? 1 : Math.min(1, Math.max(Double.MIN_NORMAL, probability));
    }
}
