package org.limen.inference.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Cohorts;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;

/** Who is followed to a horizon of 10. One row in four belongs to the group 'late'. */
class FollowUpChecksTest {
    private static final int ROWS = 400;
    private static final Variable LATE = Variable.numeric("late", Rows.compute(ROWS, i -> i % 4 == 0 ? 1 : 0));

    private static Cohort timed(IntPredicate event, IntToDoubleFunction time) {
        return Cohorts.of(
                Rows.compute(ROWS, i -> i),
                new Outcome.TimeToEvent(
                        Rows.compute(ROWS, i -> event.test(i) ? 1 : 0), Rows.compute(ROWS, time), new double[] {5, 10}),
                LATE);
    }

    @Test
    void aGroupThatStopsShortIsNamedAtThatHorizonAlone() {
        List<Doubt> doubts = UnfollowedParts.of(Cohorts.weighted(
                timed(i -> i % 21 == 0, i -> i % 21 == 0 ? 2 : i % 4 == 0 ? 7 : 12)));
        assertThat(doubts).hasSize(1);
        assertThat(doubts.get(0).notice().message()).contains("time 10", "'late' = '1'", "longest follow-up 7");
        assertThat(doubts.get(0).reaches())
                .accepts(new Doubt.Row(1, 0, true, 0.2))
                .rejects(new Doubt.Row(0, 0, true, 0.2));
    }

    @Test
    void aGroupThatAllFallIllIsFollowedWellEnough() {
        assertThat(UnfollowedParts.of(Cohorts.weighted(timed(i -> i % 4 == 0, i -> i % 4 == 0 || i % 7 == 0 ? 3 : 12))))
                .isEmpty();
    }

    @Test
    void aGroupThatHasNearlyAllDiedBeforeTheLastIsCensoredIsFollowedWellEnough() {
        Cohort cohort =
                timed(i -> i % 4 == 0 && (i >= 100 || i % 8 == 0) && i != 396, i -> i % 4 == 0 ? 1 + i / 100.0 : 12);
        assertThat(UnfollowedParts.of(Cohorts.weighted(cohort))).isEmpty();
    }

    @Test
    void aGroupWithoutOutcomesIsNamed() {
        Outcome outcome =
                new Outcome.Binary(Rows.compute(ROWS, i -> i % 4 == 0 ? Double.NaN : i % 21 == 0 ? 1 : 0), 0, 1);
        assertThat(UnfollowedParts.of(Cohorts.weighted(Cohorts.of(new double[ROWS], outcome, LATE))))
                .singleElement()
                .satisfies(doubt -> assertThat(doubt.notice().message()).contains("'late' = '1'", "0 outcomes"));
    }

    @Test
    void fewAreAtRiskOnlyWhenCensoringTookTheOthers() {
        IntToDoubleFunction time = i -> i < 8 ? 12 : 7;
        assertThat(FewAtRisk.of(Cohorts.weighted(timed(i -> i >= 8, time)))).isEmpty();
        assertThat(FewAtRisk.of(Cohorts.weighted(timed(i -> false, time))))
                .singleElement()
                .satisfies(doubt -> assertThat(doubt.notice().message()).contains("2% of being followed to time 10"));
    }
}
