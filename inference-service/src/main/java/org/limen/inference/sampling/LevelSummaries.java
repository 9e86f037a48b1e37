package org.limen.inference.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;
import org.limen.inference.stats.LeastSquares;
import org.limen.inference.stats.Normal;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/**
 * Replaces a factor of many levels, such as a trial's sites, by a few numbers that describe each level.
 *
 * <p>A learner shrinks a hundred weak indicators in both g_v and Q, and the product of the two errors is a bias. But people
 * in levels with the same event rate and the same mean marker are comparable, whichever level they are in, so adjusting for
 * those does the work of adjusting for the level. This is Mundlak's form of fixed effects.
 *
 * <p>A summary includes the person's own row on purpose, and is the same throughout a level. Leaving the row out would bring
 * the bias back, and let a tree recover the row's own marker from the difference.
 */
public final class LevelSummaries {
    /** A factor with more levels than this is summarized. */
    private static final int FEW_LEVELS = 10;

    private LevelSummaries() {}

    public static boolean isSummarized(Variable covariate) {
        return covariate.hasMoreLevelsThan(FEW_LEVELS);
    }

    /** The predictors of the rows with a marker: each level's rates of each ending, and its mean marker. */
    public static List<Variable> ofSample(Weighting weighting) {
        Cohort sample = weighting.sample();
        if (sample.covariates().stream().noneMatch(LevelSummaries::isSummarized)) {
            return sample.covariates();
        }
        // Given weights may come with only the sampled rows, so then the rates are the weighted sample's.
        boolean whole = weighting.twoPhase().isPresent();
        Cohort counted = whole ? weighting.cohort() : sample;
        double[] weights = whole ? Rows.filled(counted.rows(), 1) : weighting.weights();
        List<Tally> tallies = new ArrayList<>(
                List.of(Tally.ofEvents(counted.outcome(), weights), Tally.ofDropouts(counted.outcome(), weights)));
        if (counted.outcome() instanceof Outcome.TimeToEvent timed) {
            tallies.add(Tally.ofEnding(Ending.COMPETING, timed, timed.horizon(), weights));
        }
        List<Variable> predictors = new ArrayList<>();
        summarized(counted.covariates(), tallies)
                .forEach(predictor -> predictors.add(whole ? predictor.pick(weighting.sampled()) : predictor));
        for (Variable factor : sample.covariates()) {
            if (isSummarized(factor)) {
                predictors.add(Variable.numeric(name(predictors), meanMarkers(sample, factor.codes())));
            }
        }
        return predictors;
    }

    /** The predictors of having a marker, among the rows of one outcome class. */
    public static List<Variable> ofSampling(Cohort rows) {
        double[] sampled = Rows.compute(rows.rows(), i -> rows.isSampled(i) ? 1 : 0);
        return summarized(rows.phaseOne(), List.of(Tally.of(sampled, Rows.filled(rows.rows(), 1))));
    }

    /** The predictors of dropping out. */
    public static List<Variable> ofDropout(Cohort cohort) {
        return summarized(
                cohort.knownOfDropouts(), List.of(Tally.ofDropouts(cohort.outcome(), Rows.filled(cohort.rows(), 1))));
    }

    /** The predictors of the outcome, without a marker. */
    public static List<Variable> ofOutcome(Cohort cohort, double[] weights) {
        return summarized(cohort.covariates(), List.of(Tally.ofEvents(cohort.outcome(), weights)));
    }

    /** A level that has enough cases of the first tally for a coefficient keeps its indicator too. */
    private static List<Variable> summarized(List<Variable> covariates, List<Tally> tallies) {
        List<Variable> predictors = new ArrayList<>();
        for (Variable covariate : covariates) {
            if (!isSummarized(covariate)) {
                predictors.add(covariate);
                continue;
            }
            int[] codes = covariate.codes();
            int[][] levels = Rows.byCode(codes);
            for (Tally tally : tallies) {
                predictors.add(Variable.numeric(name(predictors), Rows.pick(tally.logRatios(levels), codes)));
            }
            double[] kept = Rows.compute(
                    levels.length,
                    k -> !covariate.isMissing(levels[k][0])
                                    && tallies.get(0).rarerCount(levels[k]) >= Enough.EVENTS_TO_FIT
                            ? k + 1
                            : 0);
            predictors.add(new Variable(
                    name(predictors),
                    Rows.pick(kept, codes),
                    IntStream.rangeClosed(0, levels.length)
                            .mapToObj(Integer::toString)
                            .toList()));
        }
        return predictors;
    }

    /**
     * Each row's level's mean normal score of the marker, less what the other covariates explain. It is not weighted: a mean
     * in which a case counted less than a control would tell the two apart.
     */
    private static double[] meanMarkers(Cohort sample, int[] codes) {
        int n = sample.rows();
        int[][] levels = Rows.byCode(codes);
        double[] equal = Rows.filled(n, 1);
        Distribution ranks = new Distribution(sample.marker(), equal);
        double[] scores = Arrays.stream(sample.marker())
                .map(a -> Normal.inverseTail((ranks.shareAtLeast(a) + ranks.shareAtLeast(Math.nextUp(a))) / 2))
                .toArray();
        double[][] others = Encoding.of(sample.covariates().stream()
                        .filter(covariate -> !isSummarized(covariate))
                        .toList())
                .columns();
        if (others.length > 0 && !Stats.isConstant(scores)) {
            double[] slopes = new LeastSquares(
                            Arrays.stream(others)
                                    .map(x -> withinLevels(x, levels))
                                    .toList(),
                            equal)
                    .coefficients(scores);
            IntStream.range(0, others.length).forEach(j -> Stats.addScaled(scores, -slopes[j], others[j]));
        }
        // One average person joins each level, or a level of one would be described by that person's own marker.
        return Rows.pick(
                Rows.compute(levels.length, k -> Stats.sum(Rows.pick(scores, levels[k])) / (levels[k].length + 1)),
                codes);
    }

    private static double[] withinLevels(double[] x, int[][] levels) {
        double[] centred = x.clone();
        for (int[] rows : levels) {
            double mean = Stats.sum(Rows.pick(x, rows)) / rows.length;
            Arrays.stream(rows).forEach(i -> centred[i] -= mean);
        }
        return centred;
    }

    private static String name(List<Variable> earlier) {
        return "(limen summary " + earlier.size() + ")";
    }
}
