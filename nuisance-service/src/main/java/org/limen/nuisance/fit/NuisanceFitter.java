package org.limen.nuisance.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.Remark;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Seeds;
import org.limen.core.survival.FollowUp;
import org.limen.nuisance.learn.LearnerSettings;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Levels;

/** Fits the entries of a request, alone or, under a pooling strategy, together. */
public final class NuisanceFitter {
    /** Mirrors {@code Strategy}. */
    public enum Sharing {
        PER_THRESHOLD,
        POOLED,
        HAZARD
    }

    /** The most levels that a pooled regression over thresholds or marker bins is trained on. */
    public static final int MOST_LEVELS = 12;

    private final FitData data;
    private final CrossFitter fitter;
    private final FitListener listener;

    public NuisanceFitter(FitData data, LearnerSettings settings, FitListener listener) {
        this.data = data;
        this.fitter = new CrossFitter(data, settings, listener);
        this.listener = listener;
    }

    /** How many regressions {@link #fit} trains at most. */
    public static long regressions(List<Wanted> wanted, Sharing sharing) {
        Map<Wanted.Kind, Long> counts =
                wanted.stream().collect(Collectors.groupingBy(Wanted::kind, Collectors.counting()));
        counts.replaceAll((kind, count) -> !kind.hasThreshold() || sharing == Sharing.PER_THRESHOLD
                ? count
                : sharing == Sharing.HAZARD && kind == Wanted.Kind.SEQUENTIAL ? 2 : 1);
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    public void fit(List<Wanted> wanted, Sharing sharing, double[] timeGrid) {
        Map<Wanted.Kind, List<Wanted>> shared = new EnumMap<>(Wanted.Kind.class);
        for (Wanted entry : wanted) {
            if (entry.kind().isHazard()) {
                hazard(entry, timeGrid);
            } else if (entry.kind().hasThreshold() && sharing != Sharing.PER_THRESHOLD) {
                shared.computeIfAbsent(entry.kind(), kind -> new ArrayList<>()).add(entry);
            } else {
                alone(entry);
            }
        }
        shared.forEach((kind, entries) -> {
            entries.sort(Comparator.comparingDouble(Wanted::threshold));
            if (sharing == Sharing.HAZARD && (kind == Wanted.Kind.ABOVE || kind == Wanted.Kind.SEQUENTIAL)) {
                new MarkerHazard(data, fitter).fit(entries, listener);
            } else {
                new PooledThresholds(data, fitter).fit(entries, listener);
            }
        });
    }

    private void alone(Wanted entry) {
        Wanted.Kind kind = entry.kind();
        Examples examples = entry.examples(data, 0);
        if (examples.size() == 0) {
            listener.remark(new Remark(
                    "NO_TRAINING_ROWS",
                    "Nuisance " + entry.index() + " has no rows to learn from; its predictions are placeholders."));
        }
        double low = 0;
        double span = 1;
        if (kind == Wanted.Kind.PROJECTION && examples.size() > 0) {
            // D is not bounded. It is placed in the middle half of [0, 1], where the logit is nearly linear.
            DoubleSummaryStatistics range = Arrays.stream(examples.y()).summaryStatistics();
            span = 2 * (range.getMax() - range.getMin());
            low = range.getMin() - span / 4;
            for (int e = 0; e < examples.size(); e++) {
                examples.y()[e] = span > 0 ? Math.min(1, Math.max(0, (examples.y()[e] - low) / span)) : 0;
            }
        }
        boolean usesMarker = kind == Wanted.Kind.OUTCOME || kind == Wanted.Kind.OBSERVATION;
        CrossFitter.Result result = fitter.fit(new CrossFitter.Problem(
                usesMarker, examples, Levels.single(), 1, Seeds.derive(data.seed(), kind.name(), entry.threshold())));
        listener.done(new Fit.Direct(List.of(entry.output()), result.regression(), low, span), result.scores());
    }

    /** One regression over people and time intervals, offset by each interval's marginal hazard. */
    private void hazard(Wanted entry, double[] grid) {
        FollowUp followUp = entry.kind() == Wanted.Kind.EVENT_HAZARD
                ? FollowUp.ofEvents(data.time(), data.outcome(), data.weights(), grid)
                : FollowUp.ofCensoring(data.time(), data.outcome(), data.weights(), grid);
        int[] last = followUp.last();
        List<Examples> parts = IntStream.range(0, grid.length)
                .mapToObj(k -> Examples.at(
                        k,
                        Rows.compute(data.rows(), i -> data.weights()[i] * (last[i] == k ? followUp.exposure()[i] : 1)),
                        i -> last[i] >= k,
                        i -> last[i] == k ? followUp.ended()[i] : 0))
                .toList();
        CrossFitter.Result result = fitHazard(
                fitter, parts, true, Seeds.derive(data.seed(), entry.kind().name()));
        List<Fit.Output> outputs = IntStream.range(0, grid.length)
                .mapToObj(k -> new Fit.Output(entry.index(), k))
                .toList();
        listener.done(new Fit.Direct(outputs, result.regression(), 0, 1), result.scores());
    }

    /** Pools the examples of consecutive intervals or bins. */
    static CrossFitter.Result fitHazard(CrossFitter fitter, List<Examples> parts, boolean usesMarker, long seed) {
        int count = parts.size();
        Levels levels = new Levels(
                Rows.compute(count, k -> parts.get(k).mean()), Rows.compute(count, k -> 3 * ((k + 0.5) / count - 0.5)));
        return fitter.fit(new CrossFitter.Problem(usesMarker, Examples.stack(parts, levels), levels, 1, seed));
    }
}
