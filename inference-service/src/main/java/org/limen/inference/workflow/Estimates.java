package org.limen.inference.workflow;

import java.util.List;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Statuses;

/** One estimand's estimates on one cohort, combined over the splits, and with the checks' statuses. */
public record Estimates(Job job, CheckedCohort cohort, List<Cell> cells) {
    /** Makes something of one endpoint's and one estimator's estimates. */
    public interface OfCurve<T> {
        T make(int endpoint, Estimator estimator);
    }

    /** For each endpoint, and within it each estimator. They are made side by side. */
    public <T> List<T> eachCurve(OfCurve<T> maker) {
        List<Estimator> estimators = job.question().estimators();
        return job.workers()
                .map(
                        cohort.weighting().sample().outcome().endpoints().size() * estimators.size(),
                        c -> maker.make(c / estimators.size(), estimators.get(c % estimators.size())));
    }

    public List<Cell> cells(int endpoint, Estimator estimator) {
        return cells.stream()
                .filter(cell -> cell.endpoint() == endpoint && cell.estimator() == estimator)
                .toList();
    }

    public List<Estimate> curve(int endpoint, Estimator estimator) {
        return cells(endpoint, estimator).stream().map(Cell::estimate).toList();
    }

    /** The least relative error of the first curve; NaN if it has none. */
    double relativeError() {
        return curve(0, job.question().estimators().get(0)).stream()
                .mapToDouble(Estimate::relativeError)
                .filter(error -> error > 0)
                .min()
                .orElse(Double.NaN);
    }

    /** Every status that any of them has. */
    Statuses statuses() {
        return new Statuses(cells.stream()
                .flatMap(cell -> cell.estimate().statuses().all().stream())
                .toList());
    }

    /** Issues a notice about this cohort. */
    public void notice(String code, String message) {
        job().notices().accept(cohort().notice(code, message));
    }
}
