package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Encoding;
import org.limen.core.table.Feature;
import org.limen.inference.checks.Balance;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Estimate;
import org.limen.inference.study.Doubt;

/** Runs some estimations on one cohort: repeats them over the splits, and gives their estimates the checks' statuses. */
final class CohortRun {
    final CheckedCohort cohort;

    /** The cohort's doubts that reach at least one estimate, and the estimations' own. */
    final List<Doubt> doubts;

    final SampleSummary.Fitted fitted;

    private final Job job;
    private final List<? extends Estimation> estimations;

    /** For each estimation. */
    private final List<List<Cell>> cells;

    CohortRun(
            Job job,
            CheckedCohort cohort,
            List<? extends Estimation> estimations,
            Progress.Size size,
            Disclosure disclosure) {
        this.job = job;
        this.cohort = cohort;
        this.estimations = estimations;
        Weighting weighting = cohort.weighting();
        Encoding encoding = Encoding.of(weighting.sample().covariates());
        String among = weighting.sample().rows() < weighting.cohort().rows() ? "Among the rows with a marker: " : "";
        encoding.notices()
                .forEach(notice ->
                        job.notices().accept(notice.prefixed(weighting.cohort().about(among))));
        Balance balance = new Balance(encoding.columns(), weighting.weights());
        Function<Split, Fits> fit = split -> new Fits(job, split, balance, disclosure, size, estimations);

        Fits first = fit.apply(cohort.split());
        fitted = new SampleSummary.Fitted(
                Nuisances.Fitted.reports(first.outcome.values()),
                first.timeGrid,
                encoding.features().stream().map(Feature::name).toList());
        cells = estimate(first);
        if (job.question().fitting().repeats() > 1) {
            repeat(fit);
        }
        cells.forEach(own -> disclosure.covariances(
                own, weighting.cohort().outcome(), job.question().confidence().cancellation()));
        doubts = mark();
        keepFromFalling();
    }

    /** A cohort's risk whatever its marker. */
    static Estimates overall(Job job, CheckedCohort cohort, Progress.Size size, Disclosure disclosure) {
        return new CohortRun(
                        job,
                        cohort,
                        List.of(job.prepared().estimands().overall().apply(cohort.weighting())),
                        size,
                        disclosure)
                .estimates(0);
    }

    Estimates estimates(int estimation) {
        return new Estimates(job, cohort, cells.get(estimation));
    }

    private List<List<Cell>> estimate(Fits fits) {
        return estimations.stream()
                .<List<Cell>>map(estimation -> new ArrayList<>(estimation.estimate(fits)))
                .toList();
    }

    /** Averages as it goes, so that only two splits' influence functions are held at once. */
    private void repeat(Function<Split, Fits> fit) {
        int repeats = job.question().fitting().repeats();
        List<double[][]> values = cells.stream()
                .map(own -> own.stream()
                        .map(cell -> Rows.filled(repeats, cell.estimate().value()))
                        .toArray(double[][]::new))
                .toList();
        for (int number = 1; number < repeats; number++) {
            List<List<Cell>> next = estimate(fit.apply(cohort.split().another(number)));
            for (int e = 0; e < cells.size(); e++) {
                average(cells.get(e), next.get(e), values.get(e), number);
            }
        }
    }

    /** Takes in one more split, keeps its values, and after the last adds their spread to the variance. */
    private void average(List<Cell> means, List<Cell> next, double[][] values, int number) {
        for (int c = 0; c < means.size(); c++) {
            values[c][number] = next.get(c).estimate().value();
            Estimate mean = means.get(c).estimate().averagedWith(next.get(c).estimate(), number + 1);
            boolean last = number + 1 == values[c].length;
            means.set(
                    c,
                    means.get(c)
                            .with(
                                    last
                                            ? mean.withSpread(
                                                    cohort.weighting().cohort().key(), values[c])
                                            : mean));
        }
    }

    /** Gives each doubt's status to the estimates that it reaches, and issues the notices of those that reach any. */
    private List<Doubt> mark() {
        List<Doubt> found = new ArrayList<>();
        for (Doubt doubt : cohort.doubts()) {
            if (cells.stream().flatMap(List::stream).anyMatch(cell -> reaches(doubt, cell))) {
                cells.forEach(own -> own.replaceAll(cell -> reaches(doubt, cell) ? cell.and(doubt.status()) : cell));
                found.add(doubt);
            }
        }
        estimations.stream()
                .flatMap(estimation -> estimation.explanations().stream())
                .filter(doubt ->
                        found.stream().noneMatch(earlier -> earlier.notice().equals(doubt.notice())))
                .forEachOrdered(found::add);
        found.forEach(doubt -> job.notices().accept(doubt.notice()));
        return found;
    }

    private boolean reaches(Doubt doubt, Cell cell) {
        return cell.estimate()
                .key()
                .markerValues()
                .anyMatch(value -> doubt.reaches()
                        .test(new Doubt.Row(
                                cell.endpoint(),
                                job.direction().orient(value),
                                cell.estimator() != Estimator.UNADJUSTED,
                                cell.estimate().relativeError())));
    }

    private void keepFromFalling() {
        for (int e = 0; e < estimations.size(); e++) {
            if (estimations.get(e).growsWithHorizon() && Horizons.keepFromFalling(cells.get(e))) {
                job.notices()
                        .accept(
                                cohort.notice(
                                        "RISK_CARRIED_FORWARD",
                                        "At some thresholds the estimate fell from one horizon to the next, which a cumulative risk cannot do. The earlier estimate was carried forward, with the later one's standard error."));
            }
        }
    }
}
