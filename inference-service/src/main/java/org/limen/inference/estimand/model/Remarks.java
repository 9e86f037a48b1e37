package org.limen.inference.estimand.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Estimates;

/** The sentences that explain the statuses of one endpoint's estimates. Of each kind, the first split's is kept. */
public final class Remarks {
    private final Map<List<String>, String> kept = new LinkedHashMap<>();

    /**
     * Returns the status, whose name is the notice's code.
     *
     * @param kind tells apart the causes of one status
     */
    public Status add(Status status, String kind, String sentence) {
        note(status.name(), kind, sentence);
        return status;
    }

    /** A remark that gives no status. */
    public void note(String code, String kind, String sentence) {
        kept.putIfAbsent(List.of(code, kind), sentence);
    }

    /** Issues them as notices, and returns their sentences. */
    public List<String> issue(Estimates estimates, int endpoint) {
        String when = estimates.cohort().weighting().sample().outcome() instanceof Outcome.TimeToEvent timed
                        && timed.horizons().length > 1
                ? "By time " + Text.number(timed.horizons()[endpoint]) + ": "
                : "";
        return issue(estimates, when);
    }

    /** The same for remarks that concern every endpoint, or with other words before them. */
    public List<String> issue(Estimates estimates, String when) {
        kept.forEach((key, sentence) -> estimates.notice(key.get(0), when + sentence));
        return List.copyOf(kept.values());
    }
}
