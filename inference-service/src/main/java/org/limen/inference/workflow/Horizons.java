package org.limen.inference.workflow;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.limen.inference.stats.RiskEstimate;

/** Each horizon's risk is targeted by itself, so where few events lie between two, the later one can come out lower. */
final class Horizons {
    private Horizons() {}

    private record Place(Estimator estimator, boolean binned, double threshold) {}

    /**
     * Raises each estimate to the highest before it, but never a sound one to one that may be biased.
     *
     * @return whether any was raised by more than rounding
     */
    static boolean keepFromFalling(List<Cell> cells) {
        Map<Place, RiskEstimate> latest = new HashMap<>();
        boolean raised = false;
        for (int c : IntStream.range(0, cells.size())
                .boxed()
                .sorted(Comparator.comparingInt(k -> cells.get(k).endpoint()))
                .toList()) {
            Cell cell = cells.get(c);
            RiskEstimate own = cell.estimate();
            if (!own.status().hasInfluence()) {
                continue;
            }
            Place place = new Place(cell.estimator(), cell.bin().isPresent(), own.threshold());
            RiskEstimate earlier = latest.get(place);
            if (earlier != null
                    && earlier.value() > own.value()
                    && (own.statuses().suspectsBias() || !earlier.statuses().suspectsBias())) {
                raised |= earlier.value() > own.value() * (1 + 1e-6);
                cells.set(c, cell.withValue(earlier.value()));
            }
            latest.put(place, cells.get(c).estimate());
        }
        return raised;
    }
}
