package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.work.Workers;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;

/**
 * Something to estimate on each cohort. The workflow gives it weights, folds and the outcome's regressions; repeats it
 * over splits; and marks its estimates with the checks' statuses.
 *
 * @param <A> its answer for one group and marker
 */
public interface Estimand<A> {
    /**
     * Chooses what to estimate on one cohort, and refuses one that it cannot serve. It fits nothing.
     *
     *
     * @param compared the cohorts that must get the same keys, this one among them
     */
    Task<A> on(About about, Weighting cohort, List<Weighting> compared);

    /** Adjusts one group's answers, one for each marker, as a family. */
    default List<A> acrossMarkers(List<A> answers, Confidence confidence, Workers workers) {
        return answers;
    }

    /** The group's label, which is empty without groups, and the marker's name. */
    record About(String group, String marker) {}

    /** The work on one cohort. */
    interface Task<A> extends Estimation {
        /** Draws the bands, tests and contrasts. */
        A infer(Estimates estimates, Baselines baselines);
    }
}
