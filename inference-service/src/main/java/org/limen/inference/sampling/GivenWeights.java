package org.limen.inference.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.numeric.Weights;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/** The caller's weights, used as given and taken as known, but checked against the cohort. */
record GivenWeights(
        Cohort cohort, SamplingStrata strata, Optional<Dropouts> dropouts, WeightColumn given, boolean targeted)
        implements Sampling {
    /** Weights that add up to within this share of the cohort's size are on the scale of 1 / π. */
    private static final double SAME_SCALE = 0.25;

    @Override
    public Sampling on(Cohort other) {
        return new GivenWeights(other, strata, dropouts, given, targeted);
    }

    @Override
    public Weighting weigh(Models models) {
        int[] sampled = cohort.sampledRows();
        if (!targeted || sampled.length == cohort.rows()) {
            return Weighting.known(cohort, Weights.normalized(Rows.pick(given.values(), sampled), "roles.weight"));
        }
        double[] equal = Rows.filled(cohort.rows(), 1);
        double[] y = cohort.outcome().values();
        boolean score = cohort.outcome() instanceof Outcome.Bounded;
        // π is known, so H needs no finer classes than these.
        int[] classes = IntStream.range(0, y.length)
                .map(i -> Double.isNaN(y[i]) ? 2 : score ? 0 : (int) y[i])
                .toArray();
        return Weighting.of(
                cohort,
                new Weighting.TwoPhase(
                        Rows.compute(cohort.rows(), i -> 1 / given.values()[i]),
                        equal,
                        Optional.empty(),
                        SamplingStrata.learnable(classes, cohort, equal),
                        true));
    }

    @Override
    public Review review(Weighting weighting) {
        double[] weights = sampledWeights();
        SelfCheck check = check(weights);

        List<Notice> notices = new ArrayList<>();
        if (check.basis() != SelfCheck.Basis.COHORT) {
            notices.add(
                    cohort.notice(
                            "SAMPLING_NOT_CHECKED",
                            "The weights could not be checked against the cohort, because "
                                    + (check.basis() == SelfCheck.Basis.NONE ? "" : "nearly ")
                                    + "all the rows analysed are sampled ones. Add the cohort's other rows, with blank markers, to have them checked."));
        }
        if (check.fails()) {

            dropouts.filter(left -> check.basis() == SelfCheck.Basis.COHORT)
                    .ifPresent(
                            left -> notices.add(
                                    cohort.notice(
                                            "WEIGHTS_IGNORE_EARLY_LEAVERS",
                                            left.describe()
                                                    + ", which may be part of why the weights do not match. Estimated or calibrated weights allow for it.")));
        }
        return Review.of(this, Review.Source.GIVEN, weights, check).with(notices);
    }

    @Override
    public Notice explain(SelfCheck failed, boolean partUnsampled) {
        return cohort.notice("WEIGHTS_DO_NOT_MATCH_COHORT", mismatch(failed, sampledWeights()));
    }

    @Override
    public boolean isOfWholeCohort() {
        return check(sampledWeights()).basis() == SelfCheck.Basis.COHORT;
    }

    /** Calibrating a file that is itself a sample would make it stand for itself, and inflate the risk. */
    void requireWholeCohort() {
        double[] weights = sampledWeights();
        double unsampled = given.unsampledShare(cohort);
        if (unsampled < WeightColumn.SAMPLE
                || (againstCohort(weights).fails()
                        && (unsampled < WeightColumn.COHORT
                                || !againstWeightedRows(weights).fails()))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "options.calibrate_weights",
                    cohort.about(
                            "calibrating needs the whole cohort, but these rows look like a weighted sample of it. Add the other rows, with blank markers, or use the weights as given. If the rows are the whole cohort, leave the weights out"));
        }
    }

    private double[] sampledWeights() {
        return Rows.compute(cohort.rows(), i -> cohort.isSampled(i) ? given.values()[i] : 0);
    }

    /** A file with few blank markers for its weights is itself a sample, and is then compared with its weighted self. */
    private SelfCheck check(double[] weights) {
        if (cohort.sampledRows().length == cohort.rows() && !given.wholeCohort()) {
            return SelfCheck.NOT_MADE;
        }
        double unsampled = given.unsampledShare(cohort);
        if (unsampled < WeightColumn.SAMPLE) {
            return againstWeightedRows(weights);
        }
        SelfCheck check = againstCohort(weights);
        SelfCheck other = check.fails() && unsampled < WeightColumn.COHORT ? againstWeightedRows(weights) : check;
        return other.fails() ? check : other;
    }

    private SelfCheck againstCohort(double[] weights) {
        int n = cohort.rows();
        double total = Stats.sum(weights);
        double scale = Math.abs(total / n - 1) < SAME_SCALE ? 1 : n / total;
        // An unsampled row with no weight gets its stratum's mean weight, taken over the unsampled people whom the rows
        // stand for.
        double[] filled = filled(i -> weights[i] * Math.max(1e-9, scale * weights[i] - 1));
        double[] probability = Rows.compute(n, i -> 1 / Math.max(1, scale * filled[i]));
        double[] ones = Rows.filled(n, 1);
        return SelfCheck.of(
                SelfCheck.Basis.COHORT,
                new Draw(cohort, ones, ones, Rows.compute(n, i -> scale * weights[i]), probability, Optional.empty()),
                dropouts.isPresent()
                        ? SelfCheck.Hint.SUSPECT
                        : scale == 1 ? SelfCheck.Hint.ABSOLUTE : SelfCheck.Hint.NONE);
    }

    private SelfCheck againstWeightedRows(double[] weights) {
        double[] all = filled(i -> weights[i] > 0 ? 1 : 0);
        double kept = (double) cohort.sampledRows().length / cohort.rows();
        return SelfCheck.of(
                SelfCheck.Basis.WEIGHTED_ROWS,
                new Draw(
                        cohort,
                        all,
                        all,
                        Rows.compute(all.length, i -> weights[i] / kept),
                        Rows.filled(all.length, kept),
                        Optional.empty()),
                SelfCheck.Hint.NONE);
    }

    /** The weights, with a stratum's mean, itself weighted by {@code emphasis}, wherever an unsampled row has none. */
    private double[] filled(IntToDoubleFunction emphasis) {
        double[] values = given.values().clone();
        for (int[] rows : Rows.byCode(strata.codes())) {
            int[] sampled = Arrays.stream(rows).filter(cohort::isSampled).toArray();
            double mean = Stats.mean(
                    Rows.pick(values, sampled),
                    Arrays.stream(sampled).mapToDouble(emphasis).toArray());
            for (int i : rows) {
                values[i] = cohort.isSampled(i) || values[i] > 0 ? values[i] : Double.isNaN(mean) ? 1 : mean;
            }
        }
        return values;
    }

    private String mismatch(SelfCheck check, double[] weights) {
        if (check.basis() == SelfCheck.Basis.WEIGHTED_ROWS) {
            return "The rows with a marker do not reproduce all the weighted rows: " + check.describe()
                    + ". Markers were probably lost in a way that the weights do not allow for. Correct the weights, or analyse the whole cohort's rows without them.";
        }
        return "The given weights do not reproduce the cohort: " + check.describe() + ". They add up to "
                + Text.rounded(Stats.sum(weights), 3) + ", and the cohort has " + Text.count(cohort.rows(), "row")
                + ". Assays may have been lost after the weights were made, or the weights may belong to another marker or population. If these rows are the whole cohort, leave the weights out, or calibrate them ({options.calibrate_weights}).";
    }
}
