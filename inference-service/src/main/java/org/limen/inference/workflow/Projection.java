package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.workflow.Targeting.Entry;

/** Learns Appendix E's H = E[D | R = 1, W, Δ, ΔY] on every cohort row, apart in each outcome class. */
public record Projection(Weighting weighting, List<OutcomeClass> classes) {
    public record OutcomeClass(int[] rows, Nuisances.Fitter fitter) {}

    /** Gives H to each entry whose first pass, with the weights taken as known, has an influence function. */
    public List<Entry> addTo(List<Entry> entries, List<Targeting.Targeted> firstPass) {
        int[] present =
                Rows.where(entries.size(), e -> firstPass.get(e).influence().isPresent());
        double[][] projections = new double[present.length][weighting.cohort().rows()];
        for (OutcomeClass part : classes) {
            List<Nuisances.At> wanted = Arrays.stream(present)
                    .mapToObj(e -> new Nuisances.At(
                            entries.get(e).threshold(),
                            firstPass.get(e).influence().map(weighted -> Rows.pick(unweighted(weighted), part.rows()))))
                    .toList();
            List<Nuisances.Fitted> learned =
                    part.fitter().fitAt(NuisanceKind.PROJECTION, wanted, Strategy.PER_THRESHOLD, Progress::uncounted);
            for (int k = 0; k < present.length; k++) {
                Rows.scatter(learned.get(k).values(), part.rows(), projections[k]);
            }
        }
        List<Entry> projected = new ArrayList<>(entries);
        for (int k = 0; k < present.length; k++) {
            Entry entry = entries.get(present[k]);
            projected.set(
                    present[k],
                    new Entry(entry.threshold(), entry.estimator(), entry.fits(), Optional.of(projections[k])));
        }
        return projected;
    }

    /** D at its place in the cohort. */
    private double[] unweighted(double[] weighted) {
        double[] weights = weighting.weights();
        double mean = Stats.sum(weights) / weights.length;
        double[] influence = new double[weighting.cohort().rows()];
        Rows.scatter(
                Rows.compute(weights.length, s -> weighted[s] * mean / weights[s]), weighting.sampled(), influence);
        return influence;
    }
}
