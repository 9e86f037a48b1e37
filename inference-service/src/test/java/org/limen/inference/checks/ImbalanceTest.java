package org.limen.inference.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohorts;
import org.limen.inference.study.Units;

class ImbalanceTest {
    private static final int ROWS = 12_000;
    private static final double[] EQUAL = Rows.filled(ROWS, 1);
    private static final Variable SITE = Cohorts.factor("site", Rows.compute(ROWS, i -> i % 60));
    private static final Units PEOPLE = Units.independent("all", ROWS);

    private static double probability(int row) {
        return row % 60 < 30 ? 0.56 : 0.44;
    }

    private static IntPredicate drawn(long seed) {
        double[] luck = new SplittableRandom(seed).doubles(ROWS).toArray();
        return i -> luck[i] < probability(i);
    }

    /** Each site is off by 0.03 SDs as an indicator. Together they are off by 0.12 / 0.5 of the chosen half's spread. */
    @Test
    void aLittleInEveryLevelIsFoundAndMeasured() {
        Imbalance.Finding found = new Imbalance(EQUAL, drawn(1), i -> 0.5)
                .among(List.of(SITE), 0.05)
                .orElseThrow();
        assertThat(found.what()).isEqualTo("'site'");
        assertThat(found.distance()).isCloseTo(0.12, within(0.03));
    }

    @Property(tries = 50, seed = "1", shrinking = ShrinkingMode.OFF)
    void theTrueProbabilitiesLeaveNothing(@ForAll long seed) {
        assertThat(new Imbalance(EQUAL, drawn(seed), ImbalanceTest::probability).among(List.of(SITE), 0))
                .isEmpty();
    }

    @Test
    void householdsThatAreChosenTogetherAreNoImbalance() {
        IntUnaryOperator household = i -> i % 1200;
        IntPredicate own = drawn(2);
        Imbalance imbalance = new Imbalance(EQUAL, i -> own.test(household.applyAsInt(i)), ImbalanceTest::probability);
        assertThat(imbalance.amongFactors(List.of(SITE), List.of(), PEOPLE)).isPresent();
        assertThat(imbalance.amongFactors(
                        List.of(SITE),
                        List.of(),
                        Units.clusters(Variable.numeric("home", Rows.compute(ROWS, household::applyAsInt)))))
                .isEmpty();
    }
}
