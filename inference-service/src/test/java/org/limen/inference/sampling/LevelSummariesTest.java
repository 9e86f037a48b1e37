package org.limen.inference.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohorts;

class LevelSummariesTest {
    private static final int ROWS = 1200;

    private static List<Variable> predictors(int levels) {
        return LevelSummaries.ofSample(Cohorts.whole(Cohorts.of(
                Rows.compute(ROWS, i -> i % levels + i / 1e4),
                Cohorts.binary(ROWS, i -> i / levels < i % levels / 4),
                Cohorts.factor("site", Rows.compute(ROWS, i -> i % levels)))));
    }

    @Test
    void aFewLevelsKeepTheirIndicators() {
        assertThat(predictors(10)).extracting(Variable::name).containsExactly("site");
    }

    @Test
    void aSummaryIsTheSameThroughoutALevelSoItCannotTellARowsOwnOutcome() {
        assertThat(predictors(30))
                .isNotEmpty()
                .allSatisfy(summary -> assertThat(Rows.compute(ROWS, i -> summary.values()[i % 30]))
                        .isEqualTo(summary.values()));
    }

    @Test
    void levelsAreOrderedByTheirRatesAndTheirMarkers() {
        List<Variable> found = predictors(30);
        assertThat(Rows.compute(8, k -> found.get(0).values()[4 * k]))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(Arrays.copyOf(found.get(found.size() - 1).values(), 30))
                .isSorted()
                .doesNotHaveDuplicates();
    }
}
