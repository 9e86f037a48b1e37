package org.limen.inference.estimand.risk;

import java.util.List;
import org.limen.inference.study.Doubt;
import org.limen.inference.workflow.Estimation;
import org.limen.inference.workflow.Question;

/** What the estimations of risks have in common. */
public abstract class RiskEstimation implements Estimation {
    protected final RowFaults faults;

    protected RiskEstimation(RowFaults.Wording wording) {
        faults = new RowFaults(wording);
    }

    @Override
    public double cost(Question question, int endpoints) {
        return Steps.cost(question, endpoints);
    }

    @Override
    public final List<Doubt> explanations() {
        return faults.doubts().toList();
    }

    @Override
    public boolean growsWithHorizon() {
        return true;
    }
}
