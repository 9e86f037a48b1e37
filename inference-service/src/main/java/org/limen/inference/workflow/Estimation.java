package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.estimation.NuisanceKind;
import org.limen.inference.study.Doubt;

/** Makes a set of estimates on one cohort, once for each split into folds. */
public interface Estimation {
    /** How many keys it has. Each is estimated by every estimator at every endpoint. */
    int size();

    /** Its work on one split, for the progress, where one regression costs 1. */
    double cost(Question question, int endpoints);

    /** Whether it uses Q and G, or the hazards. */
    default boolean needsOutcome(Question question) {
        return question.needs(NuisanceKind.SEQUENTIAL);
    }

    /** The oriented markers at which it wants {@link Fits#elsewhere}. Each has a value for every row, or one for all. */
    default List<double[]> otherMarkers() {
        return List.of();
    }

    /** Every split must give the same cells, in the same order. */
    List<Cell> estimate(Fits fits);

    /** The sentences for statuses that its cells already have. */
    List<Doubt> explanations();

    /** Whether it is a cumulative risk, which cannot fall from one horizon to the next. */
    boolean growsWithHorizon();
}
