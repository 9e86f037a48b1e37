package org.limen.inference.workflow;

import java.util.List;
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

    Statuses ofComparing() {
        return new Statuses(doubts.stream().map(Doubt::status).toList());
    }
}
