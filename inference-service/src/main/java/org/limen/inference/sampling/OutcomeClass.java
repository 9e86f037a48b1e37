package org.limen.inference.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/**
 * Rows whose outcomes gave them the same probability of being sampled.
 *
 * @param rows increasing
 */
record OutcomeClass(Kind kind, String label, int[] rows) {
    /** What is known of a class's outcomes. */
    enum Kind {
        /** No event; for a score, any value. */
        PLAIN,
        EVENT,
        /** An event of either kind after the last horizon, which counts like none. */
        LATER_EVENT,
        COMPETING,
        BLANK
    }

    /**
     * Starts from "event, no event, blank", and divides those along the score or the time wherever the sampled shares
     * differ. Classes of one kind come in increasing order.
     *
     * @param strata shares are compared within these
     */
    static List<OutcomeClass> of(Cohort cohort, IntPredicate included, int[] strata) {
        Outcome outcome = cohort.outcome();
        double[] y = outcome.values();
        Function<DoublePredicate, int[]> where = test -> Rows.where(y.length, i -> included.test(i) && test.test(y[i]));
        List<OutcomeClass> classes = new ArrayList<>();
        if (outcome instanceof Outcome.TimeToEvent timed) {
            double[] time = timed.time();
            List<int[]> controls = ShareCuts.runs(cohort, where.apply(v -> v == 0), time, strata, timed.horizons());
            for (int[] run : controls) {
                String followed = controls.size() == 1 ? "" : ", followed to time " + span(run, i -> time[i]);
                classes.add(new OutcomeClass(Kind.PLAIN, "no event" + followed, run));
            }
            double[] justAfter =
                    Arrays.stream(timed.horizons()).map(Math::nextUp).toArray();
            List<int[]> cases = ShareCuts.runs(cohort, where.apply(v -> v == 1), time, strata, justAfter);
            for (int[] run : cases) {
                classes.add(new OutcomeClass(
                        Arrays.stream(run).anyMatch(timed::isEvent) ? Kind.EVENT : Kind.LATER_EVENT,
                        cases.size() == 1 ? "event" : "event at time " + span(run, i -> time[i]),
                        run));
            }
            double[] kinds = Stats.distinct(Rows.pick(y, timed.competingRows()));
            for (double kind : kinds) {
                List<int[]> others = ShareCuts.runs(cohort, where.apply(v -> v == kind), time, strata, justAfter);
                for (int[] run : others) {
                    classes.add(new OutcomeClass(
                            Arrays.stream(run).anyMatch(i -> time[i] <= timed.horizon())
                                    ? Kind.COMPETING
                                    : Kind.LATER_EVENT,
                            "competing event"
                                    + (kinds.length == 1 ? "" : " of kind " + Text.number(kind - Ending.EVENT))
                                    + (others.size() == 1 ? "" : " at time " + span(run, i -> time[i])),
                            run));
                }
            }
        } else if (outcome instanceof Outcome.Bounded score) {
            List<int[]> runs = ShareCuts.runs(cohort, where.apply(v -> v >= 0), y, strata, Double.MIN_VALUE);
            for (int[] run : runs) {
                classes.add(new OutcomeClass(
                        Kind.PLAIN,
                        runs.size() == 1 ? "outcome observed" : "outcome " + span(run, i -> score.unscale(y[i])),
                        run));
            }
        } else {
            classes.add(new OutcomeClass(Kind.PLAIN, "no event", where.apply(v -> v == 0)));
            classes.add(new OutcomeClass(Kind.EVENT, "event", where.apply(v -> v == 1)));
        }
        classes.add(new OutcomeClass(Kind.BLANK, "outcome missing", where.apply(Double::isNaN)));
        return classes.stream().filter(part -> part.rows.length > 0).toList();
    }

    /** The classes that may stand for this one, as positions in {@code all}, the most alike first. */
    int[] standIns(List<OutcomeClass> all) {
        int own = all.indexOf(this);
        return IntStream.range(0, all.size())
                .filter(c -> c != own && distance(all.get(c).kind) < Integer.MAX_VALUE)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(c -> distance(all.get(c).kind))
                        .thenComparingInt(c -> Math.abs(c - own)))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Those with a later event reached the horizon without one, as did the longest followed of the controls. Those with a competing event are also closest to the controls.
     */
    private int distance(Kind other) {
        if (other == kind) {
            return 0;
        }
        if (kind == Kind.LATER_EVENT) {
            return other == Kind.PLAIN ? 1 : 2;
        }
        return kind == Kind.COMPETING && other == Kind.PLAIN ? 1 : Integer.MAX_VALUE;
    }

    private static String span(int[] rows, IntToDoubleFunction value) {
        DoubleSummaryStatistics range = Arrays.stream(rows).mapToDouble(value).summaryStatistics();
        return Text.span(range.getMin(), range.getMax());
    }
}
