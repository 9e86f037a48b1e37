package org.limen.inference.estimand.threshold;

import com.github.kagkarlsson.scheduler.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.core.estimation.Strategy;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Workers;
import org.limen.inference.estimand.marker.MarkerLevels;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveQuestions;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.study.Direction;
import org.limen.inference.workflow.Estimand;

/**
 * The risk if everyone's marker were at least v, for each of some thresholds v.
 *
 * @param questions what is asked of each curve besides its band
 * @param bootstrap the number of replicates of Donovan's bootstrap
 */
public record ThresholdCurve(
        Thresholds thresholds,
        Direction direction,
        Strategy strategy,
        CurveQuestions questions,
        Contrasts contrasts,
        OptionalInt bootstrap)
        implements Estimand<Curves> {
    /** What a curve can be compared with. */
    public enum ContrastKind {
        OVERALL,
        ESTIMATORS,
        GROUPS,
        THRESHOLD,
        REFERENCE
    }

    /**
     * The comparisons to make.
     *
     * @param versusThreshold the one that the others are compared with
     */
    public record Contrasts(List<ContrastKind> kinds, OptionalDouble versusThreshold, List<Double> efficacyTargets) {}

    @Override
    public Task<Curves> on(About about, Weighting cohort, List<Weighting> compared) {
        double[] asked = asked(compared);
        double[] all = withEndsOfTies(asked, compared);
        return new CurveTask(this, cohort, all, all.length - asked.length);
    }

    /** Every threshold that these cohorts get, oriented and increasing. */
    public double[] thresholdsOn(List<Weighting> compared) {
        return withEndsOfTies(asked(compared), compared);
    }

    private double[] asked(List<Weighting> compared) {
        return Stats.distinct(DoubleStream.concat(
                        Arrays.stream(thresholds.on(compared, direction)),
                        contrasts.versusThreshold().stream().map(direction::orient))
                .toArray());
    }

    /** Each curve's flat test is adjusted for those of the same estimator and horizon. */
    @Override
    public List<Curves> acrossMarkers(List<Curves> answers, Confidence confidence, Workers workers) {
        List<List<FamilyTest>> byCurve = workers.map(
                answers.get(0).curves().size(),
                c -> FamilyTest.of(
                        answers.stream()
                                .map(marker -> marker.curves().get(c).answers().flat())
                                .toList(),
                        confidence));
        return IntStream.range(0, answers.size())
                .mapToObj(m -> new Curves(
                        answers.get(m).curves(),
                        byCurve.stream().map(tests -> tests.get(m)).toList(),
                        answers.get(m).propensity()))
                .toList();
    }

    /**
     * Oriented and increasing. Where the curve is to be read beside a tie, the values that end that stretch are estimated
     * too, since a line across the jump could be far off.
     */
    private double[] withEndsOfTies(double[] asked, List<Weighting> cohorts) {
        double[] read = questions.interpolateAt();
        return read.length == 0
                ? asked
                : Stats.distinct(DoubleStream.concat(
                                Arrays.stream(asked),
                                cohorts.stream()
                                        .flatMapToDouble(
                                                cohort -> new MarkerLevels(cohort, direction).lackedBy(asked, read)))
                        .toArray());
    }
}
