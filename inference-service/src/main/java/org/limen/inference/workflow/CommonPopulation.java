package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.numeric.Weights;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;
import org.limen.core.work.Once;
import org.limen.inference.checks.BlankCovariates;
import org.limen.inference.checks.Imbalance;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;

/**
 * Makes each arm and group stand for all the rows together. A row's weight is multiplied by 1 / P(its arm | W), and by
 * 1 / P(its group | W, its arm). Those probabilities are taken as known, which is conservative.
 */
final class CommonPopulation {
    /** People whose probability of being in a group is under this share of the usual one are not represented in it. */
    private static final double LEAST_PROBABILITY = 0.05;

    private static final double MOST_UNREPRESENTED = 0.05;

    private final Job job;
    private final Study study;

    /** By whether it is the reference arm. They do not depend on the marker. */
    private final Once<Boolean, Factors> ofArms = new Once<>();

    /**
     * What makes some rows stand for a pool.
     *
     * @param rows in the table, increasing
     * @param fault why they cannot, as the start of a sentence
     */
    private record Factors(int[] rows, double[] values, Optional<String> fault) {
        /** 0 for a row that was not in the pool. */
        double of(int row) {
            int at = Arrays.binarySearch(rows, row);
            return at < 0 ? 0 : values[at];
        }
    }

    /**
     * The rows on which membership is learned.
     *
     * @param rows in the table, increasing
     * @param weights present where they are a weighted sample
     */
    private record Pool(int[] rows, Optional<double[]> weights, Predicate<Variable> covariates) {}

    CommonPopulation(Job job, Study study) {
        this.job = job;
        this.study = study;
    }

    /** One marker's groups, in their order. A covariate of phase two is known only in their weighted samples. */
    List<CheckedCohort> groups(List<CheckedCohort> own) {

        boolean sampleOnly = own.size() > 1
                && own.stream()
                        .anyMatch(cohort ->
                                !cohort.weighting().cohort().phaseTwo().isEmpty());
        Pool pool = sampleOnly ? samples(own) : new Pool(study.selection().analyzed(), Optional.empty(), any -> true);
        return IntStream.range(0, own.size())
                .mapToObj(g -> tilted(own.get(g), study.groups().get(g).rows(), pool, false))
                .toList();
    }

    /** One group's reference arm. */
    CheckedCohort reference(Selection.Group group, CheckedCohort own) {

        return tilted(
                own,
                group.reference(),
                new Pool(study.selection().reference(), Optional.empty(), study::isKnownOfEveryone),
                true);
    }

    private CheckedCohort tilted(CheckedCohort own, int[] rows, Pool arm, boolean isReference) {
        Selection selection = study.selection();
        int[] ofArm = isReference ? selection.reference() : selection.analyzed();
        List<Factors> steps = new ArrayList<>();
        if (selection.reference().length > 0) {
            steps.add(ofArms.get(
                    isReference,
                    () -> factors(
                            new Pool(selection.used(), Optional.empty(), study::isKnownOfEveryone), ofArm, "arm")));
        }
        if (rows.length < ofArm.length) {
            steps.add(factors(arm, rows, "group"));
        }
        double[] product = Rows.compute(
                rows.length,
                i -> steps.stream().mapToDouble(step -> step.of(rows[i])).reduce(1, (a, b) -> a * b));
        // A factor that only the sampled rows have cannot be targeted on the cohort.
        Split split = own.split()
                .tilted(weighting -> (arm.weights().isPresent() ? weighting.asKnown() : weighting).tilted(product));
        Stream<Doubt> overlap = steps.stream()
                .flatMap(step -> step.fault().stream())
                .map(
                        fault -> Doubt.everywhere(
                                Status.WEAK_OVERLAP,
                                own.weighting()
                                        .cohort()
                                        .notice(
                                                "GROUPS_DO_NOT_OVERLAP",
                                                fault
                                                        + ", so it cannot stand for the common population. Use a more flexible learner, or compare them where they overlap ({options.where}).")));
        return new CheckedCohort(
                split,
                own.review(),
                Stream.of(
                                own.doubts().stream(),
                                overlap,
                                BlankCovariates.ofCommonPopulation(own.weighting(), split.weighting).stream())
                        .flatMap(doubts -> doubts)
                        .toList());
    }

    /** The groups' rows with a marker, with weights that add up to each group's size. */
    private Pool samples(List<CheckedCohort> groups) {
        double[] weights = new double[study.selection().rows()];
        for (int g = 0; g < groups.size(); g++) {
            Weighting own = groups.get(g).weighting();
            double factor = own.cohort().rows() / Stats.sum(own.weights());
            Rows.scatter(
                    Rows.compute(own.weights().length, s -> factor * own.weights()[s]),
                    Rows.pick(study.groups().get(g).rows(), own.sampled()),
                    weights);
        }
        int[] rows = Rows.where(weights.length, i -> weights[i] > 0);
        return new Pool(rows, Optional.of(Rows.pick(weights, rows)), any -> true);
    }

    /** @param kind "arm" or "group" */
    private Factors factors(Pool pool, int[] members, String kind) {
        Cohort everyone = study.membership(pool.rows(), members, pool.covariates());
        double[] weights = pool.weights().orElseGet(() -> Rows.filled(everyone.rows(), 1));
        long seed = Seeds.derive(job.question().confidence().seed(), "common population");
        double[] learned = job.nuisances()
                .on(
                        new Nuisances.Training(
                                everyone,
                                job.question().fitting().summarizesLevels()
                                        ? LevelSummaries.ofOutcome(everyone, weights)
                                        : everyone.covariates(),
                                false,
                                pool.weights(),
                                everyone.assignFolds(job.question().fitting().folds(), seed),
                                seed),
                        job.notices())
                .fit(NuisanceKind.OUTCOME, Progress::uncounted)
                .values();
        double floor = LEAST_PROBABILITY * Stats.mean(everyone.outcome().values(), weights);
        IntToDoubleFunction probability = i -> Math.max(floor, learned[i]);
        double unrepresented = Stats.mean(Rows.compute(learned.length, i -> learned[i] < floor ? 1 : 0), weights);
        int[] inside = Rows.where(everyone.rows(), everyone.outcome()::isEvent);
        return new Factors(
                Rows.pick(pool.rows(), inside),
                Weights.normalized(
                        Rows.compute(inside.length, k -> 1 / probability.applyAsDouble(inside[k])),
                        "options.common_population"),
                unrepresented > MOST_UNREPRESENTED
                        ? Optional.of("This " + kind + " has almost nobody like " + Text.percent(unrepresented, 2)
                                + " of all the rows")
                        : new Imbalance(weights, everyone.outcome()::isEvent, probability)
                                .among(everyone.covariates(), Imbalance.USUAL_LIMIT)
                                .map(found -> "Even reweighted, this " + kind + " differs from all the rows in "
                                        + found.describe()));
    }
}
