package org.limen.inference.estimand.risk;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.limen.core.numeric.Rows;
import org.limen.inference.stats.Key;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Targeting;

/** Means of the outcome's regression under another law of the marker, on one split of one cohort. */
public final class AlongWeights {
    private final Fits fits;
    private final RowFaults faults;
    private final Targeting.Targeter targeter;
    private final List<Outcome> endpoints;

    public AlongWeights(Fits fits, RowFaults faults) {
        this.fits = fits;
        this.faults = faults;
        targeter = fits.job.targeting().on(fits.split.weighting, fits.outcome, fits.timeGrid);
        endpoints = fits.split.weighting.sample().outcome().endpoints();
    }

    /** The marker's own law, under which the mean is the cohort's overall risk. */
    public Targeting.Along own() {
        return new Targeting.Along(Rows.filled(fits.split.weighting.weights().length, 1), Map.of());
    }

    /** The TMLE under the cohort's design, which may target π as the threshold curve does. */
    public Cell target(int endpoint, Targeting.Along along, Key key) {
        List<Targeting.Entry> plain = List.of(entry(along));
        List<Targeting.Entry> entries = fits.projection
                .map(learner -> learner.addTo(plain, targeter.targetAsWeighted(endpoints.get(endpoint), plain)))
                .orElse(plain);
        return new RiskCells(fits, Optional.empty(), any -> key, faults)
                .of(
                        endpoint,
                        entries.get(0),
                        targeter.target(endpoints.get(endpoint), entries).get(0));
    }

    /** Q* + res on each sampled row, whose mean given the marker and the covariates is the risk. Absent if nobody's outcome differs. */
    public Optional<double[]> pseudoOutcomes(int endpoint) {
        Targeting.Targeted found = targeter.targetAsWeighted(endpoints.get(endpoint), List.of(entry(own())))
                .get(0);
        return found.unweighted(fits.split.weighting.weights())
                .map(influence -> Arrays.stream(influence)
                        .map(each -> each + found.estimate())
                        .toArray());
    }

    /** It is named as the lowest threshold is, so that with no change of law it draws the same random numbers, and gives the same risk. */
    private Targeting.Entry entry(Targeting.Along along) {
        return new Targeting.Entry(fits.split.weighting.lowestMarker(), along);
    }
}
