package org.limen.inference.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;

/**
 * Whether the weight column applies to the reference arm. It does where the arm's rows are a weighted sample, and not
 * where the whole arm is in the table, whose risk needs no marker.
 */
public record ReferenceWeighting(boolean applied, String reason, boolean inDoubt) {
    /** Randomized arms seldom differ in size by more than this factor. */
    private static final double USUAL_ALLOCATION = 2.5;
    /** The arm's markers say how it was sampled only if at least this share of it has one. */
    private static final double LEAST_MEASURED = 0.05;
    /** Weights that move the arm's risk by less than this share of it leave nothing to decide. */
    private static final double SAME_RISK = 0.02;

    private ReferenceWeighting(boolean applied, String reason) {
        this(applied, reason, false);
    }

    /** One arm's rows: their weights, their outcomes, and whether they have any marker. */
    public record Arm(double[] weights, Outcome outcome, IntPredicate measured) {
        private double unsampledShare(IntPredicate sampled) {
            return WeightColumn.unsampledShare(weights, sampled, outcome);
        }
    }

    /** Judges by the share of unsampled rows. A file that fits neither reading clearly is refused, so that one changed cell
     * cannot reverse the choice. */
    public static ReferenceWeighting decide(Arm reference, Arm analysed, Optional<Boolean> asked) {
        if (asked.isPresent()) {
            return new ReferenceWeighting(asked.get(), "you asked for that");
        }
        double[] weights = reference.weights();
        int n = weights.length;
        IntPredicate weighted = i -> weights[i] > 0;
        double unweighted = reference.unsampledShare(weighted);
        if (2 * Rows.where(n, weighted).length < n || unweighted > WeightColumn.COHORT) {
            return new ReferenceWeighting(false, "it includes the unsampled rows, which have no weight");
        }
        boolean own = Rows.where(n, reference.measured()).length >= LEAST_MEASURED * n;
        double others = analysed.unsampledShare(analysed.measured());
        double unsampled = own ? reference.unsampledShare(reference.measured()) : others;
        String rows = own ? "its rows" : "it has no markers, and the other arm's rows";
        if (unweighted < WeightColumn.SAMPLE && unsampled < WeightColumn.SAMPLE) {
            return new ReferenceWeighting(
                    true, rows + " are only the sampled ones", !own && sizesSayOtherwise(reference, analysed, true));
        }
        if (unsampled > WeightColumn.COHORT && others >= WeightColumn.SAMPLE) {
            return new ReferenceWeighting(
                    false, rows + " include the unsampled ones", !own && sizesSayOtherwise(reference, analysed, false));
        }
        double plain = reference.outcome().crudeRisk(Rows.filled(n, 1));
        double risk = reference.outcome().crudeRisk(Rows.compute(n, i -> weighted.test(i) ? weights[i] : 0));
        if (!(Math.abs(risk - plain) > SAME_RISK * plain)) {
            return new ReferenceWeighting(false, "they hardly change its risk");
        }
        throw InvalidInput.field(
                InvalidInput.Reason.CONFLICTING_OPTIONS,
                "options.reference_weights",
                "the rows do not show whether the reference arm is whole or a weighted sample. Its overall risk is "
                        + Text.rounded(risk, 3) + " with the weights and " + Text.rounded(plain, 3)
                        + " without. Choose apply for a sample, or ignore for the whole arm");
    }

    /** Whether the choice makes the arms' sizes unusually unequal, and the opposite one would not. */
    private static boolean sizesSayOtherwise(Arm reference, Arm analysed, boolean applied) {
        double other =
                Stats.sum(Rows.pick(analysed.weights(), Rows.where(analysed.weights().length, analysed.measured())));
        double weighted = Math.abs(
                Math.log(Arrays.stream(reference.weights()).filter(w -> w > 0).sum() / other));
        double plain = Math.abs(Math.log(reference.weights().length / other));
        double chosen = applied ? weighted : plain;
        return chosen > Math.log(USUAL_ALLOCATION) && (applied ? plain : weighted) < chosen - Math.log(1.5);
    }

    public List<Doubt> doubts() {
        return inDoubt ? List.of(Doubt.everywhere(Status.REFERENCE_IN_DOUBT, notice())) : List.of();
    }

    public Notice notice() {
        return new Notice(
                applied ? "REFERENCE_WEIGHTED" : "REFERENCE_NOT_WEIGHTED",
                "The weights were " + (applied ? "" : "not ") + "applied to the reference arm, because " + reason
                        + (inDoubt ? ". But the arms' sizes suggest the opposite, so make the choice yourself" : "")
                        + ". {options.reference_weights} " + (applied ? "ignore" : "apply") + " does the opposite.");
    }
}
