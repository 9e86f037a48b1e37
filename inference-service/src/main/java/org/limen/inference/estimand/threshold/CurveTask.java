package org.limen.inference.estimand.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.message.Text;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Encoding;
import org.limen.inference.estimand.risk.RiskCells;
import org.limen.inference.estimand.risk.RiskEstimation;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Steps;
import org.limen.inference.estimand.risk.ThresholdFits;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Nuisances;

/** Estimates one cohort's curve: decides which thresholds get regressions of their own, and runs them in batches. */
final class CurveTask extends RiskEstimation implements Estimand.Task<Curves> {
    private final ThresholdCurve asked;

    /** Oriented and increasing. */
    private final double[] thresholds;
    /** How many of them are there only for interpolation. */
    private final int added;

    /** The one nearest the marker's median. */
    private final double middle;

    /** Its g_v in the first split. */
    private final AtomicReference<double @Nullable []> middleProbability = new AtomicReference<>();

    CurveTask(ThresholdCurve asked, Weighting cohort, double[] thresholds, int added) {
        super(RowFaults.Wording.THRESHOLDS);
        this.asked = asked;
        this.thresholds = thresholds;
        this.added = added;
        Distribution marker = new Distribution(cohort.sample().marker(), cohort.weights());
        middle = Arrays.stream(thresholds)
                .boxed()
                .min(Comparator.comparingDouble(v -> Math.abs(marker.shareAtLeast(v) - 0.5)))
                .orElseThrow();
    }

    @Override
    public int size() {
        return thresholds.length;
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        boolean everyone = thresholds.length == 1 && thresholds[0] <= fits.split.weighting.lowestMarker();
        boolean pooled = asked.strategy().pools() && !everyone;
        Steps steps =
                new Steps(RiskCells.ofThresholds(fits, faults), pooled ? asked.strategy() : Strategy.PER_THRESHOLD);
        return (pooled ? together(fits, steps) : apart(fits, steps))
                .stream().sorted(Cell.ORDER).toList();
    }

    @Override
    public Curves infer(Estimates estimates, Baselines baselines) {
        Weighting weighting = estimates.cohort().weighting();
        if (added > 0) {
            estimates.notice(
                    "THRESHOLDS_ADDED",
                    "The curve jumps at a tie in the marker, so "
                            + Text.count(added, "more threshold")
                            + " had to be estimated for {options.inference.interpolate_at}. The bands and tests cover every threshold.");
        }
        return new Curves(
                new CurveInferences(asked, estimates, baselines, thresholds[0] <= weighting.lowestMarker()).curves(),
                List.of(),
                Optional.ofNullable(middleProbability.get())
                        .map(probability ->
                                Propensity.of(weighting, asked.direction().orient(middle), probability)));
    }

    /** Thresholds that share their regressions are fitted at once, and only targeted in batches. */
    private List<Cell> together(Fits fits, Steps steps) {
        List<ThresholdFits> all = steps.fit(thresholds, 1);
        return inBatches(
                fits,
                Rows.all(thresholds.length),
                batch -> target(steps, Arrays.stream(batch).mapToObj(all::get).toList()));
    }

    /** Fits at the anchors; then between them, where interpolating is refused; and interpolates the rest. */
    private List<Cell> apart(Fits fits, Steps steps) {
        Weighting weighting = fits.split.weighting;
        double[] marker = weighting.sample().marker();
        Anchors anchors = asked.strategy() == Strategy.INTERPOLATED
                ? Anchors.of(
                        marker,
                        weighting.weights(),
                        weighting.sample().outcome().endpoints().get(0),
                        thresholds)
                : Anchors.all(thresholds.length);
        int[] between = anchors.between();
        ThresholdFits.Anchor[] kept = new ThresholdFits.Anchor[thresholds.length];
        List<Cell> found = new ArrayList<>(inBatches(fits, anchors.fitted(), batch -> {
            List<ThresholdFits> fitted =
                    steps.fit(Rows.pick(thresholds, batch), (double) batch.length / anchors.fitted().length);
            List<Cell> cells = target(steps, fitted);
            for (int k = 0; k < batch.length && between.length > 0; k++) {
                kept[batch[k]] = fitted.get(k).asAnchor();
            }
            return cells;
        }));
        if (between.length == 0) {
            return found;
        }
        Interpolation interpolation = new Interpolation(anchors, thresholds, kept);
        int[] refused = interpolation.refused(
                marker, weighting.weights(), Encoding.of(fits.split.predictors).columns());
        found.addAll(inBatches(fits, refused, batch -> target(steps, steps.fit(Rows.pick(thresholds, batch), 0))));
        found.addAll(inBatches(
                fits,
                Arrays.stream(between)
                        .filter(j -> Arrays.binarySearch(refused, j) < 0)
                        .toArray(),
                batch -> target(
                        steps, Arrays.stream(batch).mapToObj(interpolation::at).toList())));
        return found;
    }

    private List<Cell> target(Steps steps, List<ThresholdFits> batch) {
        for (ThresholdFits own : batch) {
            Nuisances.Fitted above = own.common().get(NuisanceKind.ABOVE);
            if (above != null && own.threshold() == middle) {
                middleProbability.compareAndSet(null, above.values());
            }
        }
        return steps.target(batch, (double) batch.size() / thresholds.length);
    }

    private static List<Cell> inBatches(Fits fits, int[] positions, Function<int[], List<Cell>> work) {
        return fits.job.inBatches(positions, fits.split.weighting.cohort().rows(), work);
    }
}
