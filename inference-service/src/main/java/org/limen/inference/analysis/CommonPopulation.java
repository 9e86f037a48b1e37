package org.limen.inference.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.message.Standing;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.numeric.Weights;
import org.limen.core.random.Seeds;
import org.limen.core.table.Encoding;
import org.limen.inference.design.Balance;
import org.limen.inference.design.Cohort;
import org.limen.inference.design.Doubt;
import org.limen.inference.design.LevelSummaries;

/**
 * Makes one group stand for all groups together, by weights of 1 / P(group | W). They are taken as known, which is
 * conservative.
 *
 * @param factors for each of the group's rows, with a mean of 1
 */
record CommonPopulation(double[] factors, List<Doubt> doubts) {
    /** People whose chance of being in the group is under this share of the usual one are not represented in it. */
    private static final double LEAST_CHANCE = 0.05;

    private static final double MOST_UNREPRESENTED = 0.05;
    private static final double IMBALANCE = 0.1;
    private static final double IMBALANCE_Z = 3.5;

    /** @param everyone all groups' rows, whose outcome is being in {@code group} */
    static CommonPopulation of(Job job, Cohort everyone, Cohort group) {
        long seed = Seeds.derive(job.question().confidence().seed(), "common population");
        double[] chance = job.nuisances()
                .on(
                        new Nuisances.Training(
                                everyone,
                                job.question().summarizesLevels()
                                        ? LevelSummaries.ofOutcome(everyone, Rows.filled(everyone.rows(), 1))
                                        : everyone.covariates(),
                                false,
                                Optional.empty(),
                                everyone.assignFolds(job.question().folds(), seed),
                                seed),
                        job.remarks())
                .fit(Nuisances.Kind.OUTCOME, Progress::uncounted)
                .values();
        int[] members = Rows.where(everyone.rows(), everyone.outcome()::isEvent);
        double floor = LEAST_CHANCE * members.length / everyone.rows();
        double unrepresented = (double) Rows.where(chance.length, i -> chance[i] < floor).length / chance.length;
        double[] factors = Weights.normalized(
                Rows.compute(members.length, k -> 1 / Math.max(floor, chance[members[k]])),
                "options.common_population");
        Optional<String> fault = unrepresented > MOST_UNREPRESENTED
                ? Optional.of(
                        "This group has almost nobody like " + Text.percent(unrepresented, 2) + " of all the rows")
                : unbalanced(everyone, members, factors)
                        .map(name -> "Even reweighted, this group differs from all the rows in " + Text.quote(name));
        return new CommonPopulation(
                factors,
                fault
                        .map(
                                finding -> Doubt.everywhere(
                                        Standing.WEAK_OVERLAP,
                                        group.remark(
                                                "GROUPS_DO_NOT_OVERLAP",
                                                finding
                                                        + ", so it cannot stand for the common population. Use a more flexible learner, or compare the groups where they overlap (--where).")))
                        .stream()
                        .toList());
    }

    /** A covariate whose mean or spread the weights do not restore. */
    private static Optional<String> unbalanced(Cohort everyone, int[] members, double[] factors) {
        Encoding encoding = Encoding.of(everyone.covariates());
        double[] weights = new double[everyone.rows()];
        Rows.scatter(factors, members, weights);
        double limit = Math.max(IMBALANCE, IMBALANCE_Z / Math.sqrt(Stats.effectiveSize(factors)));
        return IntStream.range(0, encoding.features().size())
                .filter(j -> {
                    double[] x = encoding.columns()[j];
                    double[][] moments = {x, Rows.compute(x.length, i -> Math.abs(x[i]))};
                    return Arrays.stream(new Balance(moments, Rows.filled(x.length, 1)).differences(i -> weights[i]))
                            .anyMatch(difference -> Math.abs(difference) > limit);
                })
                .mapToObj(j -> encoding.features().get(j).name())
                .findFirst();
    }
}
