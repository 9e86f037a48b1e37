package org.limen.inference.checks;

import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Weighting;

/** Compares the covariates of two arms, or groups. A contrast compares each one's own people, whom only randomization makes alike. */
public final class ArmComparison {
    private ArmComparison() {}

    /**
     * The clearest difference in the covariates that both have: among all their rows, and then among those with a marker for
     * the covariates that only they have.
     *
     * @param relativeError of the risk that is compared with. A difference of d standard deviations moves a risk by up to about
     *     d of itself, so a precise risk can bear less than the usual limit.
     */
    public static Optional<Imbalance.Finding> of(
            Weighting arm, Weighting other, boolean wholeCohorts, double relativeError) {
        double limit = relativeError < Imbalance.USUAL_LIMIT ? relativeError : Imbalance.USUAL_LIMIT;
        Predicate<String> ofEveryone = name -> wholeCohorts
                && !arm.cohort().phaseTwo().contains(name)
                && !other.cohort().phaseTwo().contains(name);
        return compare(People.whole(arm), People.whole(other), ofEveryone, limit)
                .or(() -> compare(People.sampled(arm), People.sampled(other), ofEveryone.negate(), limit));
    }

    /** Weights that add up to their effective size, so that a unit of weight is one person's worth. */
    private record People(List<Variable> covariates, double[] weights) {
        static People whole(Weighting arm) {
            return new People(
                    arm.cohort().covariates(), Rows.filled(arm.cohort().rows(), 1));
        }

        static People sampled(Weighting arm) {
            double[] weights = arm.weights();
            double factor = Stats.effectiveSize(weights) / Stats.sum(weights);
            return new People(arm.sample().covariates(), Rows.compute(weights.length, i -> factor * weights[i]));
        }
    }

    private static Optional<Imbalance.Finding> compare(
            People arm, People other, Predicate<String> names, double limit) {
        Frame own = new Frame(arm.covariates());
        List<Variable> joined = other.covariates().stream()
                .filter(theirs -> names.test(theirs.name()))
                .map(theirs -> new Variable(
                        theirs.name(),
                        Doubles.concat(
                                own.get(theirs.name(), "roles.covariates").values(), theirs.values()),
                        theirs.labels()))
                .toList();
        double[] weights = Doubles.concat(arm.weights(), other.weights());
        double share = Stats.sum(arm.weights()) / Stats.sum(weights);
        // The test measures the arm's distance from both together, which is 1 − share of that between the two.
        return new Imbalance(weights, i -> i < arm.weights().length, i -> share)
                .among(joined, limit * (1 - share))
                .map(found -> new Imbalance.Finding(found.what(), found.distance() / (1 - share), found.z()));
    }
}
