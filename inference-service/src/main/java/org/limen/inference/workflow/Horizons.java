package org.limen.inference.workflow;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;

/** Each horizon's risk is targeted by itself, so where few events lie between two, the later one can come out lower. */
final class Horizons {
    private Horizons() {}

    private record Place(Estimator estimator, Key key) {}

    /**
     * Raises each estimate to the highest before it, but never a sound one to one that may be biased.
     *
     * @return whether any was raised by more than rounding
     */
    static boolean keepFromFalling(List<Cell> cells) {
        Map<Place, Estimate> latest = new HashMap<>();
        boolean raised = false;
        for (int c : IntStream.range(0, cells.size())
                .boxed()
                .sorted(Comparator.comparingInt(k -> cells.get(k).endpoint()))
                .toList()) {
            Cell cell = cells.get(c);
            Estimate own = cell.estimate();
            if (!own.status().hasInfluence()) {
                continue;
            }
            Place place = new Place(cell.estimator(), own.key());
            Estimate earlier = latest.get(place);
            if (earlier != null
                    && earlier.value() > own.value()
                    && (own.statuses().suspectsBias() || !earlier.statuses().suspectsBias())) {
                raised |= earlier.value() > own.value() * (1 + 1e-6);
                cells.set(c, cell.with(own.withValue(earlier.value())));
            }
            latest.put(place, cells.get(c).estimate());
        }
        return raised;
    }
}
