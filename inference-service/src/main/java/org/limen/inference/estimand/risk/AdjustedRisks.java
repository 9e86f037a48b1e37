package org.limen.inference.estimand.risk;

import org.limen.inference.workflow.Question;

/** An estimation beside the threshold curve that always uses Q, whichever estimators were asked for. It is left out of the progress. */
public abstract class AdjustedRisks extends RiskEstimation {

    protected AdjustedRisks(RowFaults.Wording wording) {
        super(wording);
    }

    @Override
    public double cost(Question question, int endpoints) {
        return 0;
    }

    @Override
    public final boolean needsOutcome(Question question) {
        return true;
    }
}
