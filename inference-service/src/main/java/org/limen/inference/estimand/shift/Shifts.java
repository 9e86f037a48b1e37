package org.limen.inference.estimand.shift;

import java.util.Arrays;
import java.util.List;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Direction;
import org.limen.inference.workflow.Estimand;

/**
 * The risk if everyone's marker were moved by the same amount: θ = E Q(d(A), W), for each of some shifts.
 *
 * @param shifts increasing
 * @param folds whether they are fold changes of a marker that is a base-10 logarithm
 */
public record Shifts(double[] shifts, boolean folds, Direction direction, Efficacy.Targets targets)
        implements Estimand<List<Shifts.Curve>> {

    /** One endpoint's curve, with what each shift does to the people. */
    public record Curve(Efficacy.Curve risks, List<Reach> reach, List<String> remarks) {}

    /** The shares of the people who stay in a tie, who are in one afterwards, and who are moved out of the data. */
    public record Reach(double inTies, double inTiesAfter, double outside) {}

    @Override
    public Task<List<Curve>> on(About about, Weighting cohort, List<Weighting> compared) {
        MarkerShape shape = new MarkerShape(cohort.sample().marker(), cohort.weights());
        return new ShiftsTask(
                this,
                cohort,
                shape,
                Arrays.stream(shifts)
                        .mapToObj(shift -> Shifted.of(
                                cohort.sample().marker(), shape, direction.orient(folds ? Math.log10(shift) : shift)))
                        .toList());
    }
}
