package org.limen.inference.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.limen.core.message.Enough;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Weights;
import org.limen.core.survival.KaplanMeier;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;
import org.limen.inference.study.Share;

/**
 * People who left the study and were hardly ever sampled. Those who stayed stand for them, by the inverse of their chance
 * of staying. Ordinary weights would show no early censoring, and the risk would read far too low.
 *
 * @param rows increasing
 * @param until they were censored before this time; absent where they are the rows with no outcome
 * @param sampled how many have a marker all the same
 */
public record Dropouts(int[] rows, OptionalDouble until, int sampled) {
    /** Dropouts are weighted like anyone else if they have this share of the markers that the completers' rate would give them. */
    private static final double LEAST_SHARE = 0.1;

    private static final int ENOUGH_MARKERS = 100;
    private static final double ALPHA = 0.005;
    private static final double LEAST_STAYING = 0.05;

    static Optional<Dropouts> find(Cohort cohort) {
        double[] y = cohort.outcome().values();
        if (cohort.outcome() instanceof Outcome.TimeToEvent timed) {
            int[] controls = Rows.where(y.length, i -> y[i] == 0);
            OptionalDouble until = firstEligibleTime(cohort, timed, controls);
            return until.stream()
                    .mapToObj(time -> new Dropouts(
                            cohort,
                            Arrays.stream(controls)
                                    .filter(i -> timed.time()[i] < time)
                                    .toArray(),
                            until))
                    .findFirst();
        }
        int[] blank = Rows.where(y.length, cohort.outcome()::isUnknown);
        int[] controls = Rows.where(y.length, i -> y[i] == 0);
        int[] completers = controls.length >= Enough.FOR_A_VARIANCE ? controls : Rows.where(y.length, i -> y[i] >= 0);
        int markers = cohort.countSampled(blank);
        int others = cohort.countSampled(completers);
        double pooled = (double) (markers + others) / (blank.length + completers.length);
        Share whole = new Share(blank.length + completers.length, markers + others, markers + others);
        boolean absent = markers == 0
                || (markers < pooled * blank.length
                        && areTooFew(markers, (double) blank.length * others / completers.length)
                        && new Share(blank.length, markers, pooled * blank.length).devianceWithin(whole)
                                > Share.critical(ALPHA));
        return blank.length > 0 && absent
                ? Optional.of(new Dropouts(cohort, blank, OptionalDouble.empty()))
                : Optional.empty();
    }

    private Dropouts(Cohort cohort, int[] rows, OptionalDouble until) {
        this(rows, until, cohort.countSampled(rows));
    }

    private static boolean areTooFew(int markers, double expected) {
        return markers < Math.max(Enough.FOR_A_VARIANCE, Math.min(ENOUGH_MARKERS, LEAST_SHARE * expected));
    }

    /** The shortest follow-up at which controls were sampled at a usable rate; absent if that holds from the start. */
    private static OptionalDouble firstEligibleTime(Cohort cohort, Outcome.TimeToEvent timed, int[] controls) {
        List<int[]> runs = ShareCuts.runs(cohort, controls, timed.time(), new int[cohort.rows()], timed.horizons());
        int first = 0;
        for (int k = 1, rows = 0, markers = 0; k < runs.size(); k++) {
            rows += runs.get(k - 1).length;
            markers += cohort.countSampled(runs.get(k - 1));
            double rate = (double) cohort.countSampled(runs.get(k)) / runs.get(k).length;
            first = markers < rate * rows && areTooFew(markers, rate * rows) ? k : first;
        }
        OptionalDouble earliest = runs.stream()
                .skip(first)
                .limit(1)
                .flatMapToInt(Arrays::stream)
                .filter(cohort::isSampled)
                .mapToDouble(i -> timed.time()[i])
                .min();
        if (first > 0 || runs.size() != 1 || earliest.isEmpty()) {
            return first > 0 ? earliest : OptionalDouble.empty();
        }
        // Too few left early for a cut, but none of them was sampled where several should have been.
        long before = Arrays.stream(controls)
                .filter(i -> timed.time()[i] < earliest.getAsDouble())
                .count();
        return (double) before * cohort.countSampled(controls) / controls.length >= Enough.FOR_A_VARIANCE
                ? earliest
                : OptionalDouble.empty();
    }

    public boolean contains(int row) {
        return Arrays.binarySearch(rows, row) >= 0;
    }

    String label() {
        return until.isPresent() ? "censored before time " + Text.rounded(until.getAsDouble(), 4) : "with no outcome";
    }

    /** How few have a marker, as a sentence without its stop. */
    String describe() {
        return (sampled == 0 ? "None" : "Only " + sampled) + " of the " + Text.count(rows.length, "row") + " " + label()
                + (sampled <= 1 ? " has" : " have") + " a marker";
    }

    Notice notice(Cohort cohort) {
        return cohort.notice(
                "EARLY_LEAVERS_NOT_SAMPLED",
                describe() + (sampled == 0 ? "" : ", too few to stand for the rest, so such markers were set aside")
                        + ". Those who stayed were weighted to stand for them, which assumes that leaving early depends only on the covariates that the leavers have too, and not on the marker.");
    }

    /** Each cohort row's weight: 0 for a dropout, and with a mean of 1. */
    double[] stayingWeights(Cohort cohort, Sampling.Models models) {
        int n = cohort.rows();
        IntToDoubleFunction staying;
        if (cohort.outcome() instanceof Outcome.TimeToEvent timed) {
            double end = until.orElseThrow();
            double[] leaving = models.dropoutProbability(end);
            KaplanMeier curve = KaplanMeier.ofCensoring(timed.time(), timed.values(), Rows.filled(n, 1));
            double overall = curve.before(end);
            // A case only had to stay until its event. Each row's hazard of leaving is taken as proportional.
            staying = i -> Math.pow(
                    Math.max(1 - leaving[i], Math.min(LEAST_STAYING, overall)),
                    Math.log(curve.before(Math.min(timed.time()[i], end))) / Math.log(overall));
        } else {
            double[] observed = models.observationProbability();
            staying = i -> Math.max(observed[i], Math.min(LEAST_STAYING, 1 - (double) rows.length / n));
        }
        return Weights.normalized(Rows.compute(n, i -> contains(i) ? 0 : 1 / staying.applyAsDouble(i)), "roles.time");
    }
}
