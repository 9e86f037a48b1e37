package org.limen.inference.estimand.risk;

import java.util.List;
import org.limen.core.estimation.Strategy;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Fits;

/** A cohort's risk whatever its marker: that at a threshold which everyone reaches. */
public final class OverallRisk extends RiskEstimation {
    private final double lowest;

    public OverallRisk(Weighting cohort) {
        super(RowFaults.Wording.THRESHOLDS);
        lowest = cohort.lowestMarker();
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        Steps steps = new Steps(RiskCells.ofThresholds(fits, faults), Strategy.PER_THRESHOLD);
        return steps.target(steps.fit(new double[] {lowest}, 1), 1);
    }
}
