package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.numeric.Rows;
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
                            firstPass
                                    .get(e)
                                    .unweighted(weighting.weights())
                                    .map(own -> Rows.pick(inCohort(own), part.rows()))))
                    .toList();
            List<Nuisances.Fitted> learned =
                    part.fitter().fitAt(NuisanceKind.PROJECTION, wanted, Strategy.PER_THRESHOLD, Progress::uncounted);
            for (int k = 0; k < present.length; k++) {
                Rows.scatter(learned.get(k).values(), part.rows(), projections[k]);
            }
        }
        List<Entry> projected = new ArrayList<>(entries);
        for (int k = 0; k < present.length; k++) {
            projected.set(present[k], entries.get(present[k]).with(projections[k]));
        }
        return projected;
    }

    /** D at its place in the cohort. */
    private double[] inCohort(double[] ofSample) {
        double[] influence = new double[weighting.cohort().rows()];
        Rows.scatter(ofSample, weighting.sampled(), influence);
        return influence;
    }
}
