package org.limen.inference.workflow;

import java.util.List;
import org.limen.inference.study.Doubt;

/** Makes a set of estimates on one cohort, once for each split into folds. */
public interface Estimation {
    /** How many keys it has. Each is estimated by every estimator at every endpoint. */
    int size();

    /** Its work on one split, for the progress, where one regression costs 1. */
    double cost(Question question, int endpoints);

    /** Every split must give the same cells, in the same order. */
    List<Cell> estimate(Fits fits);

    /** The sentences for statuses that its cells already have. */
    List<Doubt> explanations();

    /** Whether it is a cumulative risk, which cannot fall from one horizon to the next. */
    boolean growsWithHorizon();
}
