package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.message.Status;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Encoding;
import org.limen.core.table.Feature;
import org.limen.inference.checks.Balance;
import org.limen.inference.estimand.bins.MarkerBin;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Steps;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.RiskEstimate;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;

/** All of one cohort's estimates, combined over the repeated splits, with the first split's diagnostics. */
public final class Estimates {
    public final CheckedCohort subject;
    /** The subject's doubts that reach at least one estimate. */
    final List<Doubt> doubts;

    public final List<String> balanceTerms;
    final List<FitReport> sharedFits;
    final double[] timeGrid;
    /** The oriented threshold nearest the marker's median. */
    final double middleThreshold;
    /** The lowest oriented threshold. */
    final double loosest;

    private final Job job;
    private final List<MarkerBin> bins;
    private final Disclosure disclosure;

    private final Balance balance;
    private final List<Cell> cells;
    private final AtomicReference<double @Nullable []> middleProbability = new AtomicReference<>();

    private final RowFaults faults = new RowFaults();

    /** @param thresholds oriented and increasing */
    Estimates(
            Job job,
            CheckedCohort subject,
            double[] thresholds,
            List<MarkerBin> bins,
            Progress.Size size,
            Disclosure disclosure) {
        this.job = job;
        this.disclosure = disclosure;
        this.bins = bins;
        this.subject = subject;
        loosest = thresholds[0];
        Split first = subject.split();
        Weighting weighting = first.weighting;
        Cohort cohort = weighting.cohort();
        Encoding encoding = Encoding.of(weighting.sample().covariates());
        String among = weighting.sample().rows() < cohort.rows() ? "Among the rows with a marker: " : "";
        encoding.notices().forEach(notice -> job.notices().accept(notice.prefixed(cohort.about(among))));
        balanceTerms = encoding.features().stream().map(Feature::name).toList();
        balance = new Balance(encoding.columns(), weighting.weights());
        Distribution marker = new Distribution(weighting.sample().marker(), weighting.weights());
        middleThreshold = Arrays.stream(thresholds)
                .boxed()
                .min(Comparator.comparingDouble(v -> Math.abs(marker.shareAtLeast(v) - 0.5)))
                .orElseThrow();

        Steps steps = new Steps(job, first, thresholds, size);
        sharedFits = Nuisances.Fitted.reports(steps.shared.values());
        timeGrid = steps.timeGrid;
        cells = run(steps, first);
        if (job.question().repeats() > 1) {
            repeat(thresholds, size);
        }
        disclosure.covariances(
                cells, cohort.outcome(), job.question().confidence().cancellation());
        doubts = Stream.concat(subject.doubts().stream().filter(this::mark), faults.doubts())
                .toList();
        doubts.forEach(doubt -> job.notices().accept(doubt.notice()));
        if (Horizons.keepFromFalling(cells)) {
            job.notices()
                    .accept(
                            cohort.notice(
                                    "RISK_CARRIED_FORWARD",
                                    "At some thresholds the estimate fell from one horizon to the next, which a cumulative risk cannot do. The earlier estimate was carried forward, with the later one's standard error."));
        }
    }

    /** The risk at a threshold that everyone reaches. */
    static Estimates overall(Job job, CheckedCohort subject, Progress.Size size, Disclosure disclosure) {
        return new Estimates(job, subject, new double[] {subject.lowestMarker()}, List.of(), size, disclosure);
    }

    /** The least standard error of the first curve, as a share of its estimate; NaN if it has none. */
    double relativeError() {
        return curve(0, job.question().estimators().get(0)).stream()
                .mapToDouble(this::relativeError)
                .filter(error -> error > 0)
                .min()
                .orElse(Double.NaN);
    }

    private double relativeError(RiskEstimate estimate) {
        return estimate.influence().standardError()
                / (estimate.value() - job.question().confidence().low());
    }

    /** Such as "FEW_EVENTS", for estimates of the overall risk; absent if all are OK. */
    Optional<String> faultsOfOverall() {
        return cells.stream()
                .flatMap(cell -> cell.estimate().statuses().all().stream())
                .filter(status -> status != Status.OK)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .map(Status::name)
                .reduce((a, b) -> a + " and " + b);
    }

    /** g_v at the middle threshold; absent if no estimator needs g_v. */
    Optional<double[]> middleProbability() {
        return Optional.ofNullable(middleProbability.get());
    }

    /** In increasing order of threshold. */
    public List<Cell> cells(int endpoint, Estimator estimator) {
        return of(endpoint, estimator).filter(cell -> cell.bin().isEmpty()).toList();
    }

    /** From the lowest bin to the highest. */
    public List<Cell> binned(int endpoint, Estimator estimator) {
        return of(endpoint, estimator).filter(cell -> cell.bin().isPresent()).toList();
    }

    public List<RiskEstimate> curve(int endpoint, Estimator estimator) {
        return cells(endpoint, estimator).stream().map(Cell::estimate).toList();
    }

    private Stream<Cell> of(int endpoint, Estimator estimator) {
        return cells.stream().filter(cell -> cell.endpoint() == endpoint && cell.estimator() == estimator);
    }

    private List<Cell> run(Steps steps, Split split) {
        disclosure.split(split, steps);
        double[][] covariates = Encoding.of(split.predictors).columns();
        List<Cell> found =
                new ArrayList<>(steps.run(split.weighting.cohort().rows(), covariates, (endpoint, entry, targeted) -> {
                    Nuisances.Fitted above = entry.fits().get(NuisanceKind.ABOVE);
                    if (above != null && entry.threshold() == middleThreshold) {
                        middleProbability.compareAndSet(null, above.values());
                    }
                    return disclosure.estimate(
                            split,
                            faults.check(
                                    split.number,
                                    split.weighting,
                                    entry,
                                    Cell.of(
                                            job,
                                            split.weighting,
                                            balance,
                                            endpoint,
                                            Optional.empty(),
                                            entry,
                                            targeted)),
                            entry,
                            targeted);
                }));
        found.sort(Cell.ORDER);
        for (MarkerBin bin : bins) {
            Weighting inside = bin.indicator(split.weighting, job.direction());
            found.addAll(new Steps(steps, split, inside)
                    .run(
                            inside.cohort().rows(),
                            covariates,
                            (endpoint, entry, targeted) -> disclosure.estimate(
                                    split,
                                    faults.check(
                                            split.number,
                                            inside,
                                            entry,
                                            Cell.of(job, inside, balance, endpoint, Optional.of(bin), entry, targeted)),
                                    entry,
                                    targeted)));
        }
        return found;
    }

    /** Gives a doubt's status to the estimates that it reaches, and says whether there are any. */
    private boolean mark(Doubt doubt) {
        int[] reached = Rows.where(cells.size(), c -> rows(cells.get(c)).anyMatch(doubt.reaches()));
        Arrays.stream(reached).forEach(c -> cells.set(c, cells.get(c).and(doubt.status())));
        return reached.length > 0;
    }

    /** A bin is in doubt if a threshold at either of its ends would be. */
    private Stream<Doubt.Row> rows(Cell cell) {
        RiskEstimate estimate = cell.estimate();
        return Stream.concat(
                        Stream.of(estimate.threshold()),
                        cell.bin().filter(bin -> !bin.last()).map(MarkerBin::to).stream())
                .map(threshold -> new Doubt.Row(
                        cell.endpoint(),
                        job.direction().orient(threshold),
                        cell.estimator() != Estimator.UNADJUSTED,
                        relativeError(estimate)));
    }

    private void repeat(double[] thresholds, Progress.Size size) {
        int repeats = job.question().repeats();
        double[][] values = cells.stream()
                .map(cell -> Rows.filled(repeats, cell.estimate().value()))
                .toArray(double[][]::new);
        for (int number = 1; number < repeats; number++) {
            Split split = subject.split().another(number);
            List<Cell> next = run(new Steps(job, split, thresholds, size), split);
            for (int c = 0; c < cells.size(); c++) {
                values[c][number] = next.get(c).estimate().value();
                cells.set(c, cells.get(c).averagedWith(next.get(c), number + 1));
            }
        }
        Cohort cohort = subject.weighting().cohort();
        for (int c = 0; c < cells.size(); c++) {
            cells.set(c, cells.get(c).withSpread(cohort.key(), values[c]));
        }
    }
}
