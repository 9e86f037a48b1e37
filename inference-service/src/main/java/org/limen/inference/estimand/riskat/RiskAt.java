package org.limen.inference.estimand.riskat;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Normal;
import org.limen.inference.study.Direction;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimator;

/**
 * The risk if everyone's marker were exactly v, for each of some values v: by a straight model, and by a targeted spline.
 *
 * @param values the caller's
 * @param grid whether quantiles of the marker, and its ties, are added to them
 *
 */
public record RiskAt(double[] values, boolean grid, Direction direction, Efficacy.Targets targets)
        implements Estimand<List<RiskAt.Curve>> {

    public static final int GRID_SIZE = 25;

    /** The grid leaves this share of the weight beyond each end. */
    private static final double OUTSIDE = 0.025;

    /**
     * One endpoint's and estimator's curve. Marker values are as the caller would write them.
     *
     * @param knots the spline's, as are {@code ties}
     */
    public record Curve(
            int endpoint,
            Estimator estimator,
            Efficacy.Curve risks,
            double[] knots,
            double[] ties,
            List<String> remarks) {}

    @Override
    public Task<List<Curve>> on(About about, Weighting cohort, List<Weighting> compared) {
        MarkerShape own = new MarkerShape(cohort.sample().marker(), cohort.weights());
        DoubleStream shared = !grid
                ? DoubleStream.empty()
                : Arrays.stream(grid(new MarkerShape(
                        compared.stream()
                                .flatMapToDouble(
                                        each -> Arrays.stream(each.sample().marker()))
                                .toArray(),
                        compared.stream()
                                .flatMapToDouble(each -> Arrays.stream(each.weights()))
                                .toArray())));
        return new RiskAtTask(
                this,
                cohort,
                own,
                Stats.distinct(DoubleStream.concat(Arrays.stream(values).map(direction::orient), shared)
                        .toArray()));
    }

    /** Quantiles that are evenly spaced if the marker is normal, and the ties among them or at the ends. */
    static double[] grid(MarkerShape shape) {
        if (shape.isInSteps()) {
            return Arrays.stream(shape.ties())
                    .filter(step -> step >= shape.quantile(OUTSIDE) && step <= shape.quantile(1 - OUTSIDE))
                    .toArray();
        }
        double end = Normal.inverseTail(OUTSIDE);
        return Stats.distinct(Doubles.concat(
                shape.ties(),
                Rows.compute(GRID_SIZE, k -> shape.quantile(Normal.tail(end * (1 - 2.0 * k / (GRID_SIZE - 1)))))));
    }
}
