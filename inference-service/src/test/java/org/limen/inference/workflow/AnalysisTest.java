package org.limen.inference.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.limen.core.estimation.Strategy;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.core.work.Cancellation;
import org.limen.core.work.Workers;
import org.limen.inference.estimand.risk.OverallRisk;
import org.limen.inference.estimand.threshold.Curves;
import org.limen.inference.estimand.threshold.ThresholdCurve;
import org.limen.inference.estimand.threshold.ThresholdCurve.ContrastKind;
import org.limen.inference.estimand.threshold.Thresholds;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.CurveQuestions;
import org.limen.inference.stats.Link;
import org.limen.inference.stats.Scale;
import org.limen.inference.study.ColumnRoles;
import org.limen.inference.study.Direction;
import org.limen.inference.study.GroupOrder;
import org.limen.inference.study.SamplingRule;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;

/** The workflow on its own. The marker is the row's number; 1 in 4 of the first 100 rows is a case, and 1 in 10 later. */
class AnalysisTest {
    private static final int ROWS = 200;

    private final List<Double> fractions = new ArrayList<>();
    private CrudePeers peers = new CrudePeers();
    private Pace pace = new Pace(1, 1);
    private IntPredicate sampled = i -> true;
    private Direction direction = Direction.ABOVE;
    private Strategy strategy = Strategy.PER_THRESHOLD;
    private Selection.Rule rows =
            new Selection.Rule(List.of(), "", Optional.empty(), List.of(), false, GroupOrder.USUAL);
    private int repeats = 1;

    private static boolean isCase(int row) {
        return row % (row < 100 ? 4 : 10) == 0;
    }

    private List<Curves> run(List<Estimator> estimators, List<ContrastKind> contrasts, double... thresholds) {
        Frame frame = new Frame(List.of(
                Variable.numeric("A", Rows.compute(ROWS, i -> sampled.test(i) ? i : Double.NaN)),
                Variable.numeric("Y", Rows.compute(ROWS, i -> isCase(i) ? 1 : 0)),
                Variable.numeric("arm", Rows.compute(ROWS, i -> i % 3))));
        Study study = new Study(
                frame,
                new ColumnRoles(
                        List.of("A"),
                        new ColumnRoles.Response("Y", "", "", "", ""),
                        List.of(),
                        List.of(),
                        List.of(),
                        "",
                        "",
                        ""),
                new Study.Endpoint(0, 1, new double[0]),
                direction,
                rows,
                new SamplingRule(List.of(), List.of(), true, true, false, Optional.empty()));
        Question question = new Question(
                estimators,
                new Question.Fitting(2, repeats, 0, true),
                new Question.Compared(
                        contrasts.contains(ContrastKind.OVERALL), contrasts.contains(ContrastKind.GROUPS), false),
                new Scale(Link.LINEAR, 0, 1),
                new Confidence(0.95, false, false, 1, Cancellation.NEVER));
        ThresholdCurve curve = new ThresholdCurve(
                new Thresholds.Given(thresholds),
                direction,
                strategy,
                new CurveQuestions(direction == Direction.ABOVE, Optional.empty(), List.of(), 0, 0, new double[0]),
                new ThresholdCurve.Contrasts(contrasts, OptionalDouble.empty(), List.of()),
                OptionalInt.empty());
        Preparation prepared =
                Preparation.of(study, question, new Estimands(List.of(curve), OverallRisk::new), preview -> {});
        return new Analysis(
                        prepared,
                        peers,
                        peers,
                        pace,
                        Workers.alone(),
                        (fraction, stage) -> fractions.add(fraction),
                        Optional.empty())
                .run()
                .answers(curve);
    }

    private static List<CurveAnswers.Point> points(List<Curves> result) {
        return result.get(0).curves().get(0).answers().points();
    }

    @Test
    void theSrTmleTakesThePapersStepsInOrder() {
        List<CurveAnswers.Point> points = points(run(List.of(Estimator.SRTMLE), List.of(), 0, 100));
        assertThat(peers.calls).containsExactly("OUTCOME", "ABOVE", "fluctuate", "SEQUENTIAL", "target");
        assertThat(points.get(0).risk().estimate()).isCloseTo(35 / 200.0, within(1e-12));
        assertThat(points.get(1).risk().standardError()).isCloseTo(Math.sqrt(0.1 * 0.9 / 100), within(1e-12));
    }

    @Test
    void theUnadjustedEstimatorFitsNothing() {
        run(List.of(Estimator.UNADJUSTED), List.of(), 0);
        assertThat(peers.calls).containsExactly("target");
    }

    @Test
    void aSharingStrategyFitsOnceHoweverThresholdsAreBatched() {
        pace = new Pace(8, 1);
        strategy = Strategy.POOLED;
        run(List.of(Estimator.BINTMLE), List.of(), 50, 100);
        assertThat(peers.calls).containsExactly("ABOVE", "OBSERVATION_ABOVE", "OUTCOME_ABOVE", "target", "target");
    }

    @Test
    void efficientSamplingLearnsBothItsModelsAndRestoresTheCohortsRisk() {
        sampled = i -> isCase(i) || i % 3 == 0;
        List<CurveAnswers.Point> points = points(run(List.of(Estimator.UNADJUSTED), List.of(), 0));
        assertThat(peers.calls).containsExactly("SAMPLING", "first pass", "PROJECTION", "target");
        assertThat(points.get(0).risk().estimate()).isCloseTo(35 / 200.0, within(1e-8));
    }

    @Test
    void belowGivesThresholdsBackAsTheyWereAsked() {
        direction = Direction.BELOW;
        List<CurveAnswers.Point> points = points(run(List.of(Estimator.UNADJUSTED), List.of(), 99, 199));
        assertThat(points).extracting(CurveAnswers.Point::threshold).containsExactly(99.0, 199.0);
        assertThat(points.get(0).risk().estimate()).isCloseTo(0.25, within(1e-12));
    }

    @ParameterizedTest
    @EnumSource(names = {"SRTMLE", "BINTMLE", "UNADJUSTED"})
    void progressAddsUpToThePlanWithGroupsThatShareAReference(Estimator estimator) {
        repeats = 2;
        rows = new Selection.Rule(
                List.of(), "arm", Optional.of(Condition.equal("arm", "0")), List.of(), false, GroupOrder.USUAL);
        List<Curves> result = run(
                List.of(estimator),
                List.of(ContrastKind.OVERALL, ContrastKind.GROUPS, ContrastKind.REFERENCE),
                0,
                50,
                100);
        assertThat(result.get(1).curves().get(0).contrasts())
                .extracting(Curves.Contrast::baseline)
                .containsExactly("overall", "arm=1", "arm=0");
        assertThat(fractions).isSorted();
        assertThat(fractions.get(fractions.size() - 1)).isCloseTo(1, within(1e-9));
        assertThat(fractions.get(fractions.size() - 3)).isLessThan(0.999);
    }
}
