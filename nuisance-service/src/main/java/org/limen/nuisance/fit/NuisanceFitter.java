package org.limen.nuisance.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Seeds;
import org.limen.core.survival.Ending;
import org.limen.core.survival.FollowUp;
import org.limen.nuisance.learn.LearnerSettings;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Levels;

/** Fits the entries of a request, alone or, under a pooling strategy, together. */
public final class NuisanceFitter {

    /** The most levels that a pooled regression over thresholds or marker bins is trained on. */
    public static final int MOST_LEVELS = 12;

    private final FitData data;
    private final CrossFitter fitter;
    private final CrossFitter ofProjections;
    private final FitListener listener;

    public NuisanceFitter(FitData data, LearnerSettings settings, FitListener listener) {
        this.data = data;
        this.fitter = new CrossFitter(data, settings, listener);
        ofProjections = new CrossFitter(data, settings(NuisanceKind.PROJECTION, settings), listener);
        this.listener = listener;
    }

    /** How many times {@link #fit} trains a learner. It is fewer where a value is known, or a learner drops out. */
    public static long plannedFits(FitData data, LearnerSettings settings, List<Wanted> wanted, Strategy strategy) {
        return groups(wanted, strategy).stream()
                .map(group -> group.get(0).kind())
                .mapToLong(kind -> (strategy == Strategy.HAZARD && kind == NuisanceKind.SEQUENTIAL ? 2L : 1L)
                        * CrossFitter.fitsOfEach(data, settings(kind, settings)))
                .sum();
    }

    /** H is half of a sampled analysis's regressions. It only refines the weights, and trees add nothing to that. */
    private static LearnerSettings settings(NuisanceKind kind, LearnerSettings asked) {
        return kind == NuisanceKind.PROJECTION ? asked.withoutTrees() : asked;
    }

    public void fit(List<Wanted> wanted, Strategy strategy, double[] timeGrid) {
        for (List<Wanted> group : groups(wanted, strategy)) {
            NuisanceKind kind = group.get(0).kind();
            if (kind.isHazard()) {
                hazard(group.get(0), timeGrid);
            } else if (!strategy.pools(kind)) {
                alone(group.get(0));
            } else if (strategy == Strategy.HAZARD && (kind == NuisanceKind.ABOVE || kind == NuisanceKind.SEQUENTIAL)) {
                new MarkerHazard(data, fitter).fit(group, listener);
            } else {
                new PooledThresholds(data, fitter).fit(group, listener);
            }
        }
    }

    /** The entries that are fitted alone, and then each pooled kind's, in increasing order of threshold. */
    private static List<List<Wanted>> groups(List<Wanted> wanted, Strategy strategy) {
        Map<NuisanceKind, List<Wanted>> pooled = wanted.stream()
                .filter(entry -> strategy.pools(entry.kind()))
                .sorted(Comparator.comparingDouble(Wanted::threshold))
                .collect(Collectors.groupingBy(
                        Wanted::kind, () -> new EnumMap<>(NuisanceKind.class), Collectors.toList()));
        return Stream.concat(
                        wanted.stream()
                                .filter(entry -> !strategy.pools(entry.kind()))
                                .map(List::of),
                        pooled.values().stream())
                .toList();
    }

    private void alone(Wanted entry) {
        NuisanceKind kind = entry.kind();
        Examples examples = entry.examples(data, 0);
        if (examples.size() == 0) {
            listener.notice(new Notice(
                    "NO_TRAINING_ROWS",
                    "Nuisance " + entry.index() + " has no rows to learn from; its predictions are placeholders."));
        }
        double low = 0;
        double span = 1;
        if (kind == NuisanceKind.PROJECTION && examples.size() > 0) {
            // D is not bounded. It is placed in the middle half of [0, 1], where the logit is nearly linear.
            DoubleSummaryStatistics range = Arrays.stream(examples.y()).summaryStatistics();
            span = 2 * (range.getMax() - range.getMin());
            low = range.getMin() - span / 4;
            for (int e = 0; e < examples.size(); e++) {
                examples.y()[e] = span > 0 ? Math.min(1, Math.max(0, (examples.y()[e] - low) / span)) : 0;
            }
        }

        CrossFitter.Result result = (kind == NuisanceKind.PROJECTION ? ofProjections : fitter)
                .fit(new CrossFitter.Problem(
                        kind.usesMarker(),
                        examples,
                        Levels.single(),
                        1,
                        Seeds.derive(data.seed(), kind.name(), entry.threshold())));
        listener.done(new Fit.Direct(List.of(entry.output()), result.regression(), low, span), result.scores());
    }

    /** One regression over people and time intervals, offset by each interval's marginal hazard. */
    private void hazard(Wanted entry, double[] grid) {
        FollowUp followUp = entry.kind() == NuisanceKind.CENSORING_HAZARD
                ? FollowUp.ofCensoring(data.time(), data.outcome(), data.weights(), grid)
                : FollowUp.of(
                        entry.kind() == NuisanceKind.EVENT_HAZARD ? Ending.EVENT : Ending.COMPETING,
                        data.time(),
                        data.outcome(),
                        data.weights(),
                        grid);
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
