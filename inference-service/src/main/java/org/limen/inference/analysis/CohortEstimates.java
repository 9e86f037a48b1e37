package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.List;
import org.limen.core.message.Remark;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Encoding;
import org.limen.core.table.Feature;
import org.limen.inference.design.Balance;
import org.limen.inference.stats.RiskEstimate;
import org.limen.v1.Estimator;
import org.limen.v1.FitReport;

/** All of one cohort's estimates, combined over the repeated splits, with the first split's diagnostics. */
record CohortEstimates(
        SamplingPlan plan,
        List<Cell> cells,
        List<String> balanceTerms,
        List<FitReport> sharedFits,
        double[] timeGrid,
        double middleThreshold,
        double[] middleProbability) {
    /** @param plan the first split's */
    static CohortEstimates of(Job job, SamplingPlan plan, double[] thresholds, double sign, double share) {
        int repeats = job.options.getRepeats();
        Encoding encoding = Encoding.of(plan.sample.covariates());
        encoding.remarks()
                .forEach(remark -> job.remark(new Remark(
                        remark.code(),
                        plan.cohort.about(
                                (plan.sample.rows() < plan.cohort.rows() ? "Among the rows with a marker: " : "")
                                        + remark.message()))));
        Balance balance = new Balance(encoding.columns(), plan.weights);
        SplitRun first = new SplitRun(job, plan, thresholds, sign, balance, share / repeats);
        List<Cell> cells = new ArrayList<>(first.run());
        double[][] splits = cells.stream()
                .map(cell -> Rows.filled(repeats, cell.estimate().value()))
                .toArray(double[][]::new);
        for (int split = 1; split < repeats; split++) {
            List<Cell> next = new SplitRun(
                            job, new SamplingPlan(job, plan.cohort, split), thresholds, sign, balance, share / repeats)
                    .run();
            for (int c = 0; c < cells.size(); c++) {
                splits[c][split] = next.get(c).estimate().value();
                cells.set(c, cells.get(c).averagedWith(next.get(c), split + 1));
            }
        }
        for (int c = 0; c < cells.size() && repeats > 1; c++) {
            cells.set(c, cells.get(c).withSpread(plan.cohort.source() + plan.cohort.name(), splits[c]));
        }
        return new CohortEstimates(
                plan,
                cells,
                encoding.features().stream().map(Feature::name).toList(),
                first.sharedFits,
                first.timeGrid,
                first.middleThreshold,
                first.middleProbability);
    }

    List<Cell> cells(int horizon, Estimator estimator) {
        return cells.stream()
                .filter(cell -> cell.horizon() == horizon && cell.estimator() == estimator)
                .toList();
    }

    List<RiskEstimate> curve(int horizon, Estimator estimator) {
        return cells(horizon, estimator).stream().map(Cell::estimate).toList();
    }
}
