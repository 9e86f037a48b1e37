package org.limen.inference.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.work.Cancellation;

/** Groups of 500 people, each with its own binomial error. */
class OneOutcomeTest {
    private static final int ROWS = 500;
    private static final Confidence CONFIDENCE = new Confidence(0.95, false, false, 1, Cancellation.NEVER);

    private static Estimate group(int place, int cases) {
        double risk = (double) cases / ROWS;
        Status status = cases == 0 ? Status.NO_EVENTS : cases == ROWS ? Status.ALL_EVENTS : Status.OK;
        return new Estimate(
                new Key.Threshold(place),
                new Scale(Link.LINEAR, 0, 1),
                Statuses.of(status),
                risk,
                status == Status.OK
                        ? Influence.of(
                                "group " + place,
                                Rows.compute(ROWS, i -> (i < cases ? 1 : 0) - risk),
                                Rows.all(ROWS),
                                ROWS)
                        : Influence.NONE,
                Widening.NONE,
                new Estimate.Counts(ROWS, cases, 1));
    }

    private static FlatTest flat(Estimate... groups) {
        return FlatTest.of(List.of(groups), true, CONFIDENCE);
    }

    /** Fisher's exact test is the reference: all the cases fall in one of two equal groups. */
    @ParameterizedTest
    @ValueSource(ints = {3, 6, 12})
    void againstAnEqualGroupItIsNearFishersTest(int cases) {
        double fisher = 2
                * IntStream.range(0, cases)
                        .mapToDouble(k -> (ROWS - k) / (2.0 * ROWS - k))
                        .reduce(1, (a, b) -> a * b);
        assertThat(flat(group(0, cases), group(1, 0)).pValue()).isCloseTo(fisher, withinPercentage(15));
    }

    @Test
    void onlyEventsMirrorNoEventsAndEitherMayComeFirst() {
        double p = flat(group(0, 10), group(1, 0)).pValue();
        assertThat(flat(group(0, ROWS - 10), group(1, ROWS)).pValue()).isCloseTo(p, withinPercentage(1e-6));
        assertThat(flat(group(0, 0), group(1, 10)).pValue()).isCloseTo(p, withinPercentage(1e-6));
    }

    @Test
    void aRowThatMayBeBiasedProvesNothing() {
        assertThat(flat(group(0, 40), group(1, 0).and(Statuses.of(Status.WEAK_OVERLAP)))
                        .pValue())
                .isNaN();
    }

    @Test
    void aFamilyOfTwoDoublesTheStrongerMarkersPValue() {
        FlatTest strong = flat(group(0, 12), group(1, 0));
        List<FamilyTest> family = FamilyTest.of(List.of(flat(group(0, 3), group(1, 0)), strong), CONFIDENCE);
        assertThat(family.get(1).stepDown()).isCloseTo(2 * strong.pValue(), withinPercentage(1e-6));
    }

    /** No case in 500 has a probability of 0.025 at a risk of 0.735%. */
    @ParameterizedTest
    @CsvSource({"0.0074,1", "0.0073,NaN"})
    void aTargetIsReachedOnceTheExactLimitIsUnderIt(double target, double reached) {
        BandedCurve curve = new BandedCurve(List.of(group(0, 40), group(1, 0)), CONFIDENCE);
        CurveAnswers.Target found = CurveAnswers.of(
                        curve, new CurveQuestions(true, Optional.empty(), List.of(target), 0, 1, new double[0]), v -> v)
                .targets()
                .get(0);
        assertThat(new double[] {found.crossing().threshold(), found.crossing().firstCertain()})
                .containsExactly(reached, reached);
        assertThat(found.test().rows().get(1).pValue()).isCloseTo(Math.pow(1 - target, ROWS), withinPercentage(1e-6));
    }
}
