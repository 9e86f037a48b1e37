package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;
import org.limen.inference.study.Part;

/** Puts a name to the people who hardly ever reach a threshold: the category or end of a range that is most like them. */
public final class UnreachedPeople {
    /** A description needs this much overlap with them: twice the rows in both, over the sum of the two. */
    private static final double LEAST_LIKENESS = 0.4;

    private record Candidate(double likeness, Supplier<String> label, IntPredicate rows) {}

    private UnreachedPeople() {}

    /** Explains the status that targeting gave; {@code unreached} tests the sample's rows at the loosest such threshold. */
    public static String sentence(Weighting weighting, IntPredicate unreached, String reach, String easier) {
        Cohort sample = weighting.sample();
        String who = sample.covariates().stream()
                .flatMap(covariate -> candidates(covariate, unreached))
                .max(Comparator.comparingDouble(Candidate::likeness))
                .filter(best -> best.likeness() >= LEAST_LIKENESS)
                .map(best -> "They are mostly those with " + best.label().get() + ": " + stake(weighting, best.rows()))
                .orElseGet(() -> "No one covariate describes them; they are " + stake(weighting, unreached));
        return "Some people hardly ever " + reach
                + " marked WEAK_OVERLAP, so their risk there is the model's guess. " + who + ". Use "
                + easier
                + ", or leave them out and report the curve for the rest.";
    }

    private static Stream<Candidate> candidates(Variable covariate, IntPredicate unreached) {
        int[] codes = covariate.codes();
        int[][] levels = Rows.byCode(codes);
        double[] hits = Arrays.stream(levels)
                .mapToDouble(
                        rows -> (double) Arrays.stream(rows).filter(unreached).count())
                .toArray();
        double total = Stats.sum(hits);
        List<Candidate> found = new ArrayList<>();
        for (int k = 0; k < levels.length; k++) {
            int level = k;
            found.add(new Candidate(
                    2 * hits[k] / (total + levels[k].length),
                    () -> covariate.describe(levels[level][0]),
                    i -> codes[i] == level));
        }
        List<int[]> mostly = IntStream.range(0, levels.length)
                .filter(k -> 2 * hits[k] > levels[k].length)
                .mapToObj(k -> levels[k])
                .toList();
        if (covariate.labels() != null && mostly.size() > 1) {
            Part part = Part.ofLevels(covariate, mostly, "");
            found.add(new Candidate(
                    2 * Arrays.stream(part.rows()).filter(unreached).count() / (total + part.rows().length),
                    () -> "one of " + part.label(),
                    i -> Arrays.binarySearch(part.rows(), i) >= 0));
        }
        int present = covariate.isMissing(levels[levels.length - 1][0]) ? levels.length - 1 : levels.length;
        for (int side = -1; side <= 1 && covariate.labels() == null; side += 2) {
            int sign = side;
            double inside = 0;
            double rows = 0;
            for (int step = 0; step < present - 1; step++) {
                int k = sign < 0 ? step : present - 1 - step;
                double edge = covariate.values()[levels[k][0]];
                inside += hits[k];
                rows += levels[k].length;
                found.add(new Candidate(
                        2 * inside / (total + rows),
                        () -> Text.quote(covariate.name())
                                + (sign < 0 ? " at most " : " at least ")
                                + Text.rounded(edge, 3),
                        i -> sign * covariate.values()[i] >= sign * edge));
            }
        }
        return found.stream();
    }

    private static String stake(Weighting weighting, IntPredicate rows) {
        double[] weights = weighting.weights();
        Outcome outcome = weighting.sample().outcome();
        double[] inside = Rows.compute(weights.length, i -> rows.test(i) ? 1 : 0);
        double[] events = Rows.compute(weights.length, i -> outcome.isEvent(i) ? weights[i] * outcome.values()[i] : 0);
        return new Cohort.Stake(Stats.mean(inside, weights), Stats.mean(inside, events)).describe();
    }
}
