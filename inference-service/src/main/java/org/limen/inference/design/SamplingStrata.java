package org.limen.inference.design;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;

/**
 * The strata of phase two: the outcome's class, crossed with the caller's columns.
 *
 * @param classes each row's outcome class: 0 for no event, 1 for an event, 2 for a missing outcome
 */
public record SamplingStrata(int[] classes, int[] codes, List<Variable> columns) {
    /** With fewer rows on either side, a class's mean is all that can be learned. */
    private static final int LEAST_TO_LEARN = 20;

    private static final int FEW_SAMPLED = 5;
    /** With this many markers expected among early leavers and none found, they cannot have been eligible. */
    private static final double EXPECTED_IF_ELIGIBLE = 5;

    public static SamplingStrata of(Cohort cohort, List<Variable> columns) {
        boolean binary = !(cohort.outcome() instanceof Outcome.Bounded);
        int[] classes = new int[cohort.rows()];
        Arrays.setAll(
                classes,
                i -> Double.isNaN(cohort.outcome().values()[i])
                        ? 2
                        : binary ? (int) cohort.outcome().values()[i] : 0);
        int[] codes = classes;
        for (Variable variable : columns) {
            int[] outer = codes;
            int[] inner = variable.codes();
            codes = Variable.numeric(
                            "strata", Rows.compute(outer.length, i -> (double) outer[i] * inner.length + inner[i]))
                    .codes();
        }
        return new SamplingStrata(classes, codes, columns);
    }

    /**
     * Markers are often measured only in controls who stayed in the study. Returns the shortest follow-up of a sampled
     * control if too many left before it for that to be chance; otherwise 0.
     */
    public static double eligibilityTime(Cohort cohort) {
        if (!(cohort.outcome() instanceof Outcome.TimeToEvent timed)) {
            return 0;
        }
        int[] controls = Rows.where(cohort.rows(), i -> cohort.outcome().values()[i] == 0);
        DoubleSummaryStatistics sampled = Arrays.stream(controls)
                .filter(cohort::isSampled)
                .mapToDouble(i -> timed.time()[i])
                .summaryStatistics();
        long earlier = Arrays.stream(controls)
                .filter(i -> timed.time()[i] < sampled.getMin())
                .count();
        return (double) earlier * sampled.getCount() / controls.length >= EXPECTED_IF_ELIGIBLE ? sampled.getMin() : 0;
    }

    /** The rows that count in each outcome class with enough of them sampled, and not sampled. */
    List<int[]> learnableClasses(Cohort cohort, double[] cohortWeights) {
        return Arrays.stream(Rows.byCode(classes))
                .map(members ->
                        Arrays.stream(members).filter(i -> cohortWeights[i] > 0).toArray())
                .filter(rows -> {
                    long measured =
                            Arrays.stream(rows).filter(cohort::isSampled).count();
                    return Math.min(measured, rows.length - measured) >= LEAST_TO_LEARN;
                })
                .toList();
    }

    /** Each row's stratum's sampled share. Refuses a stratum with nobody sampled, and remarks on a thin one. */
    public double[] sampledShares(Cohort cohort, double[] cohortWeights, Consumer<Remark> remarks) {
        double[] shares = Rows.filled(codes.length, 1);
        for (int[] members : Rows.byCode(codes)) {
            int[] rows =
                    Arrays.stream(members).filter(i -> cohortWeights[i] > 0).toArray();
            int[] sampled = Arrays.stream(rows).filter(cohort::isSampled).toArray();
            if (sampled.length == rows.length) {
                continue;
            }
            String stratum = "the sampling stratum " + describe(cohort, rows[0]);
            if (sampled.length == 0) {
                throw InvalidInput.field(
                        InvalidInput.Reason.EMPTY_STRATUM,
                        "options.sampling_strata",
                        cohort.about("nobody in " + stratum + " has a marker, so nobody can stand for its "
                                + Text.count(rows.length, "row")
                                + ". Use coarser strata, give weights, or filter those rows out"));
            }
            if (sampled.length < FEW_SAMPLED && rows.length > 2 * sampled.length) {
                remarks.accept(new Remark(
                        "THIN_STRATUM",
                        cohort.about("Only " + sampled.length + " of the " + rows.length + " rows in " + stratum
                                + " have a marker; standard errors may be too small.")));
            }
            Rows.scatter(
                    Rows.filled(
                            rows.length,
                            Stats.sum(Rows.pick(cohortWeights, sampled)) / Stats.sum(Rows.pick(cohortWeights, rows))),
                    rows,
                    shares);
        }
        return shares;
    }

    /** Shifts learned logits within each stratum, so that its weights add up to its size. */
    public void calibrate(double[] probability, Cohort cohort, double[] cohortWeights) {
        for (int[] rows : Rows.byCode(codes)) {
            double unsampled = 0;
            double standingFor = 0;
            for (int i : rows) {
                unsampled += cohort.isSampled(i) ? 0 : cohortWeights[i];
                standingFor += cohort.isSampled(i) ? cohortWeights[i] * (1 / Logistic.clip(probability[i]) - 1) : 0;
            }
            for (int i : rows) {
                probability[i] =
                        unsampled == 0 ? 1 : Logistic.clip(Logistic.shift(probability[i], standingFor / unsampled));
            }
        }
    }

    private String describe(Cohort cohort, int row) {
        String outcome = classes[row] == 2
                ? "outcome missing"
                : cohort.outcome() instanceof Outcome.Bounded
                        ? "outcome observed"
                        : classes[row] == 1 ? "event" : "no event";
        return columns.stream()
                .map(v -> ", " + Text.quote(v.name()) + " = " + (v.isMissing(row) ? "blank" : Text.quote(v.text(row))))
                .collect(Collectors.joining("", "(" + outcome, ")"));
    }
}
