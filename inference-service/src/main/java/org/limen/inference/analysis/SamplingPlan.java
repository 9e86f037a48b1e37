package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.numeric.Weights;
import org.limen.core.random.Seeds;
import org.limen.core.survival.KaplanMeier;
import org.limen.core.table.Variable;
import org.limen.inference.design.Cohort;
import org.limen.inference.design.SamplingStrata;
import org.limen.inference.stats.Influence;
import org.limen.support.ChunkedVectors;
import org.limen.support.Vectors;
import org.limen.v1.Nuisance;
import org.limen.v1.NuisanceKind;
import org.limen.v1.Sampling;
import org.limen.v1.SamplingModel;
import org.limen.v1.Strategy;
import org.limen.v1.TwoPhase;

/** How a cohort's rows with a marker stand for all of it, in one split (Appendix E). */
final class SamplingPlan {
    /** With fewer rows on either side, a class's mean is all that can be learned. */
    private static final int LEAST_TO_LEARN = 20;

    private static final double LEAST_UNCENSORED = 0.05;

    final Cohort cohort;
    final int[] folds;
    final long seed;
    final int[] sampled;
    /** The rows with a marker. */
    final Cohort sample;
    /** Their weights, before targeting. */
    final double[] weights;

    final @Nullable TwoPhase twoPhase;
    private final Job job;
    private final List<OutcomeClass> classes = new ArrayList<>();

    /** The cohort rows of one outcome class that was sampled only in part. */
    private record OutcomeClass(int[] rows, FitCall call) {}

    SamplingPlan(Job job, Cohort cohort, int split) {
        this.job = job;
        this.cohort = cohort;
        seed = Seeds.derive(job.options.getSeed(), "split", split);
        folds = cohort.assignFolds(job.options.getFolds(), seed);
        sampled = cohort.sampledRows();
        sample = cohort.pick(sampled);
        boolean given = cohort.weights().length > 0;
        if (sampled.length == cohort.rows() || (given && job.options.getSampling() == Sampling.SAMPLING_IPW)) {
            weights = given ? Weights.normalized(sample.weights(), "roles.weight") : Rows.filled(sampled.length, 1);
            twoPhase = null;
            return;
        }
        SamplingStrata strata = SamplingStrata.of(cohort);
        double[] cohortWeights = given ? Rows.filled(cohort.rows(), 1) : eligibilityWeights();
        double[] probability = given
                ? Rows.compute(cohort.rows(), i -> 1 / cohort.weights()[i])
                : strata.sampledShares(cohort, cohortWeights, job::remark);
        prepareClasses(strata, cohortWeights);
        if (job.options.getSamplingModel() == SamplingModel.SAMPLING_MODEL_LEARNED) {
            for (OutcomeClass part : classes) {
                double[] learned = part.call()
                        .fit(job.propensityLearner(), NuisanceKind.NUISANCE_KIND_SAMPLING)
                        .vectors()
                        .get(0);
                // No one gets over ten times their stratum's usual weight.
                Rows.scatter(
                        Rows.compute(learned.length, k -> Math.max(learned[k], probability[part.rows()[k]] / 10)),
                        part.rows(),
                        probability);
            }
            strata.calibrate(probability, cohort, cohortWeights);
        }
        weights = Rows.compute(sampled.length, s -> cohortWeights[sampled[s]] / probability[sampled[s]]);
        TwoPhase.Builder design = TwoPhase.newBuilder();
        Arrays.stream(sampled).forEach(design::addSampledRows);
        Vectors.add(probability, design::addProbability);
        Vectors.add(cohortWeights, design::addCohortWeights);
        Arrays.stream(strata.codes()).filter(code -> !given).forEach(design::addStrata);
        twoPhase = design.build();
    }

    boolean isTargeted() {
        return twoPhase != null && job.options.getSampling() == Sampling.SAMPLING_EFFICIENT;
    }

    /** The rows with a marker, with their weights and folds, for the nuisance service. */
    FitCall fitCall() {
        return new FitCall(job, sample, sample.covariates(), true, weights, Rows.pick(folds, sampled), seed);
    }

    /** The contributions of an influence function that targeting returned. */
    Influence contributions(double[] influence) {
        return Influence.of(
                cohort.source(), influence, twoPhase == null ? sample.units() : cohort.units(), cohort.unitCount());
    }

    /**
     * H = E[D | R = 1, W, Δ, ΔY] on every cohort row, learned apart in each outcome class.
     *
     * @param weighted influence functions under {@link #weights}, so each D times its row's weight; empty where there is none
     */
    List<double[]> project(double[] thresholds, List<double[]> weighted) {
        double mean = Stats.sum(weights) / weights.length;
        int[] present = Rows.where(weighted.size(), e -> weighted.get(e).length > 0);
        List<double[]> projections = weighted.stream()
                .map(influence -> new double[influence.length == 0 ? 0 : cohort.rows()])
                .toList();
        for (OutcomeClass part : classes) {
            List<Nuisance> wanted = Arrays.stream(present)
                    .mapToObj(e -> {
                        double[] influence = new double[cohort.rows()];
                        Rows.scatter(
                                Rows.compute(sampled.length, s -> weighted.get(e)[s] * mean / weights[s]),
                                sampled,
                                influence);
                        return FitCall.nuisance(
                                NuisanceKind.NUISANCE_KIND_PROJECTION,
                                thresholds[e],
                                Rows.pick(influence, part.rows()));
                    })
                    .toList();
            ChunkedVectors learned = part.call()
                    .fit(job.outcomeLearner(), Strategy.STRATEGY_PER_THRESHOLD, wanted, share -> {})
                    .vectors();
            for (int k = 0; k < present.length; k++) {
                Rows.scatter(learned.get(k), part.rows(), projections.get(present[k]));
            }
        }
        return projections;
    }

    private void prepareClasses(SamplingStrata strata, double[] cohortWeights) {
        for (int[] members : Rows.byCode(strata.classes())) {
            int[] rows =
                    Arrays.stream(members).filter(i -> cohortWeights[i] > 0).toArray();
            long measured = Arrays.stream(rows).filter(cohort::isSampled).count();
            if (Math.min(measured, rows.length - measured) >= LEAST_TO_LEARN) {
                Cohort part = cohort.pick(rows);
                List<Variable> known = new ArrayList<>(part.covariates());
                known.add(Variable.numeric(
                        FitCall.reserved("observed"), part.isTimeToEvent() ? part.time() : part.outcome()));
                classes.add(new OutcomeClass(
                        rows, new FitCall(job, part, known, true, new double[0], Rows.pick(folds, rows), seed)));
            }
        }
    }

    /**
     * Where people who left early could not be sampled, those who stayed stand for them, by the inverse of their chance
     * of staying. Otherwise the sample would show no early censoring, and the risk would read far too low.
     */
    private double[] eligibilityWeights() {
        double eligible = SamplingStrata.eligibilityTime(cohort);
        int n = cohort.rows();
        if (eligible == 0) {
            return Rows.filled(n, 1);
        }
        double[] time = cohort.time();
        IntPredicate left = i -> cohort.outcome()[i] == 0 && time[i] < eligible;
        job.remark(
                new Remark(
                        "EARLY_LEAVERS_NOT_SAMPLED",
                        cohort.about(
                                "None of the " + Text.count(Rows.where(n, left).length, "row")
                                        + " censored before time " + Text.rounded(eligible, 4)
                                        + " has a marker. Those who stayed were weighted to stand for them, which assumes that leaving early does not depend on the marker, given the covariates.")));
        double[] leaving = new FitCall(job, cohort, cohort.covariates(), false, new double[0], folds, seed)
                .fit(job.propensityLearner(), NuisanceKind.NUISANCE_KIND_CENSORING_HAZARD, eligible)
                .vectors()
                .get(0);
        KaplanMeier staying = KaplanMeier.ofCensoring(time, cohort.outcome(), Rows.filled(n, 1));
        double overall = staying.before(eligible);
        double[] inverse = Rows.compute(
                n,
                i -> left.test(i)
                        ? 0
                        : 1
                                / Math.pow(
                                        Math.max(1 - leaving[i], Math.min(LEAST_UNCENSORED, overall)),
                                        Math.log(staying.before(Math.min(time[i], eligible))) / Math.log(overall)));
        return Weights.normalized(inverse, "roles.time");
    }
}
