package org.limen.nuisance.fit;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.limen.core.estimation.NuisanceKind;
import org.limen.nuisance.model.Fit;

/**
 * One entry of a request.
 *
 * @param response the pseudo-outcome, or empty
 */
public record Wanted(int index, NuisanceKind kind, double threshold, double[] response) {

    Fit.Output output() {
        return new Fit.Output(index, 0);
    }

    /** The rows that this nuisance is learned from, and their outcomes. */
    Examples examples(FitData data, int level) {
        double[] w = data.weights();
        IntPredicate above = i -> data.marker()[i] >= threshold;
        IntPredicate sampled = i -> !Double.isNaN(data.marker()[i]);
        IntToDoubleFunction outcome = i -> data.outcome()[i];
        IntToDoubleFunction observed = i -> data.observed(i) ? 1 : 0;
        return switch (kind) {
            case OUTCOME -> Examples.at(level, w, data::observed, outcome);
            case OBSERVATION -> Examples.at(level, w, i -> true, observed);
            case ABOVE -> Examples.at(level, w, i -> true, i -> above.test(i) ? 1 : 0);
            case SEQUENTIAL -> Examples.at(level, w, above, i -> response[i]);
            case OUTCOME_ABOVE -> Examples.at(level, w, above.and(data::observed), outcome);
            case OBSERVATION_ABOVE -> Examples.at(level, w, above, observed);
            case SAMPLING -> Examples.at(level, w, i -> true, i -> sampled.test(i) ? 1 : 0);
            case PROJECTION -> Examples.at(level, w, sampled, i -> response[i]);
            case EVENT_HAZARD, CENSORING_HAZARD, COMPETING_HAZARD ->
                throw new IllegalStateException("hazards have a level for each interval");
        };
    }
}
