package org.limen.inference.stats;

import java.util.Optional;
import org.limen.core.message.Standing;

/**
 * What a row with no events, or only events, says about a risk. It has no standard error, but the chance of seeing it is
 * known at any risk: it is the binomial one, on the sampled rows' odds. Those overstate the cohort's by the number of
 * people that a row stands for.
 */
record OneOutcome(RiskEstimate row, Confidence confidence) {
    /** Absent if the row has both outcomes, or may be biased. */
    static Optional<OneOutcome> toTest(RiskEstimate row, Confidence confidence) {
        boolean one = row.standing() == Standing.NO_EVENTS || row.standing() == Standing.ALL_EVENTS;
        return one && !row.verdict().suspectsBias() ? Optional.of(new OneOutcome(row, confidence)) : Optional.empty();
    }

    /** The risk at which such a row has this chance. */
    double limit(double chance) {
        double odds = Math.expm1(-Math.log(chance) / row.counts().effectiveSize())
                / row.counts().peoplePerRow();
        double reach = (confidence.high() - confidence.low()) / (1 + 1 / odds);
        return hasNoEvents() ? confidence.low() + reach : confidence.high() - reach;
    }

    /** The chance of such a row at a risk. */
    double chanceAt(double risk) {
        return chance(risk, 0);
    }

    /** The same at an estimated risk, whose error makes the count negative binomial. Clusters add to that error. */
    double chanceAt(RiskEstimate risk) {
        double span = confidence.high() - confidence.low();
        double errorOfLogit = Spread.of(risk, confidence).intervalError()
                * span
                / ((risk.value() - confidence.low()) * (confidence.high() - risk.value()));
        return chance(
                risk.value(), errorOfLogit * errorOfLogit + 1 / risk.widening().clusters());
    }

    boolean hasNoEvents() {
        return row.standing() == Standing.NO_EVENTS;
    }

    private double chance(double risk, double relativeVariance) {
        double odds = (risk - confidence.low()) / (confidence.high() - risk);
        double rows = row.counts().effectiveSize();
        double expected = rows * row.counts().peoplePerRow() * (hasNoEvents() ? odds : 1 / odds);
        double dispersion = 1 / rows + relativeVariance;
        double chance = Math.exp(-Math.log1p(expected * dispersion) / dispersion);
        return Double.isNaN(chance) ? 1 : Math.min(1, Math.max(Double.MIN_NORMAL, chance));
    }
}
