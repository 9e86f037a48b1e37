package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.estimation.Support;
import org.limen.core.message.Notice;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Nuisances.At;
import org.limen.inference.workflow.Nuisances.Fitted;
import org.limen.inference.workflow.Nuisances.Fitter;
import org.limen.inference.workflow.Nuisances.Training;
import org.limen.inference.workflow.Targeting.Entry;
import org.limen.inference.workflow.Targeting.Targeted;

/** Peers without a channel: every regression is a constant, and every estimate is the weighted mean above v. */
final class CrudePeers implements Nuisances, Targeting {
    /** What was asked for, in order. */
    final List<String> calls = new ArrayList<>();

    @Override
    public Fitter on(Training rows, Consumer<Notice> notices) {
        return new Fitter() {
            @Override
            public List<Fitted> fitAndPredict(
                    NuisanceKind kind, double[] timeGrid, List<double[]> others, DoubleConsumer progress) {
                calls.add(kind.name());
                progress.accept(1);
                return Collections.nCopies(
                        1 + others.size(),
                        new Fitted(
                                Collections.nCopies(
                                        Math.max(1, timeGrid.length),
                                        Rows.filled(rows.rows().rows(), 0.5)),
                                new FitReport(kind, List.of())));
            }

            @Override
            public List<Fitted> fitAt(
                    NuisanceKind kind, List<At> thresholds, Strategy strategy, DoubleConsumer progress) {
                return Collections.nCopies(thresholds.size(), fit(kind, progress));
            }
        };
    }

    @Override
    public Targeter on(Weighting sample, Map<NuisanceKind, Fitted> shared, double[] timeGrid) {
        return new Targeter() {
            @Override
            public List<double[]> fluctuate(Outcome endpoint, List<Entry> entries) {
                calls.add("fluctuate");
                return Collections.nCopies(entries.size(), endpoint.values());
            }

            @Override
            public List<Targeted> target(Outcome endpoint, List<Entry> entries) {
                calls.add("target");
                return entries.stream().map(entry -> mean(sample, entry)).toList();
            }

            @Override
            public Splines splines(Outcome endpoint, SplineEntry entry) {
                throw new UnsupportedOperationException("a constant has no curve");
            }

            @Override
            public List<Targeted> targetAsWeighted(Outcome endpoint, List<Entry> entries) {
                calls.add("first pass");
                return entries.stream().map(entry -> mean(sample, entry)).toList();
            }
        };
    }

    private static Targeted mean(Weighting weighting, Entry entry) {
        Cohort sample = weighting.sample();
        int n = sample.rows();
        double[] y = sample.outcome().values();
        double[] weights = Rows.compute(
                n, i -> sample.marker()[i] >= entry.threshold() ? weighting.weights()[i] : 0);
        double mean = Stats.mean(y, weights);
        double total = Stats.sum(weights);
        double[] influence = Rows.compute(n, i -> n * weights[i] * (y[i] - mean) / total);
        int events = Rows.where(n, i -> weights[i] > 0 && y[i] > 0).length;
        return new Targeted(
                Status.OK,
                mean,
                Math.sqrt(Stats.dot(influence, influence)) / n,
                0,
                Optional.of(influence),
                new Support(
                        new Support.Counts(n, events, 0.5, n, 1),
                        new Support.Overlap(new Support.Probabilities(0.5, 0.5, 0, 0), false, 0, 0),
                        0));
    }
}
