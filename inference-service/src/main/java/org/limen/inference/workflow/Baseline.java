package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.message.Status;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.study.Doubt;

/**
 * Other estimates to compare with.
 *
 * @param doubts about comparing with them
 */
public record Baseline(String name, Estimates estimates, List<Doubt> doubts) {
    /** With the statuses of those doubts. */
    public List<Estimate> curve(int endpoint, Estimator estimator) {
        return estimates.curve(endpoint, estimator).stream()
                .map(point -> point.and(ofComparing()))
                .toList();
    }

    /** For a reference arm: what a row takes on if it shows its efficacy too. */
    public Statuses ofEfficacy(int endpoint, Estimator estimator) {
        return ofComparing()
                .and(
                        estimates.curve(endpoint, estimator).get(0).status() == Status.OK
                                ? Status.OK
                                : Status.REFERENCE_IN_DOUBT);
    }

    private Statuses ofComparing() {
        return new Statuses(doubts.stream().map(Doubt::status).toList());
    }
}
