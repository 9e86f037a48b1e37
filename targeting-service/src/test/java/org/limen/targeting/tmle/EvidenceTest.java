package org.limen.targeting.tmle;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;

class EvidenceTest {
    private static final int ROWS = 8000;

    private static Status withTwoRowsObservedAt(double probability) {
        double[] ones = Rows.filled(ROWS, 1);
        Data data = new Data(ones, Rows.compute(ROWS, i -> i % 2), new double[0], 0);
        return Evidence.of(
                        data,
                        ones,
                        0,
                        ones,
                        Rows.compute(ROWS, i -> i < 2 ? probability : 0.9),
                        new Truncation(Double.NaN, ROWS))
                .status();
    }

    @Test
    void twoPeopleWhoOutweighTheRestAreWeakOverlap() {
        assertThat(withTwoRowsObservedAt(1e-6)).isEqualTo(Status.WEAK_OVERLAP);
        assertThat(withTwoRowsObservedAt(0.05)).isEqualTo(Status.OK);
    }
}
