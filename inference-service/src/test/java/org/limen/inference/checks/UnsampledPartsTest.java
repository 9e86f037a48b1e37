package org.limen.inference.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.SamplingStrata;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Cohorts;
import org.limen.inference.study.Doubt;

class UnsampledPartsTest {
    private static final int ROWS = 4000;

    /** Ages 18 to 85, with a risk that rises steeply, so that the youngest bands have no cases. */
    private record People(double[] age, boolean[] ill, double[] luck) {
        static People draw(long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] age = Rows.compute(ROWS, i -> random.nextInt(18, 86));
            boolean[] ill = new boolean[ROWS];
            IntStream.range(0, ROWS)
                    .forEach(i -> ill[i] = random.nextDouble() < Logistic.expit(-4 + 0.06 * (age[i] - 50)));
            return new People(age, ill, Rows.compute(ROWS, i -> random.nextDouble()));
        }

        List<Doubt> doubts(IntPredicate sampled) {
            Cohort cohort = Cohorts.of(
                    Rows.compute(ROWS, i -> sampled.test(i) ? i : Double.NaN),
                    Cohorts.binary(ROWS, i -> ill[i]),
                    Variable.numeric("age", age));
            return UnsampledParts.doubts(
                    cohort, SamplingStrata.of(cohort, List.of(), Optional.empty()), Optional.empty());
        }
    }

    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
    void matchingOnAgeIsSound(@ForAll long seed) {
        People people = People.draw(seed);
        int[] owed = new int[20];
        IntStream.range(0, ROWS).filter(i -> people.ill[i]).forEach(i -> owed[(int) people.age[i] / 5] += 2);
        Set<Integer> controls = IntStream.range(0, ROWS)
                .filter(i -> !people.ill[i] && owed[(int) people.age[i] / 5]-- > 0)
                .boxed()
                .collect(Collectors.toSet());
        assertThat(people.doubts(i -> people.ill[i] || controls.contains(i))).isEmpty();
    }

    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
    void thinningByDegreesIsSound(@ForAll long seed) {
        People people = People.draw(seed);
        assertThat(people.doubts(i ->
                        people.ill[i] || people.luck[i] < Logistic.expit(-2.5 + 0.07 * (people.age[i] - 50))))
                .isEmpty();
    }

    @Property(tries = 20, seed = "1", shrinking = ShrinkingMode.OFF)
    void aRangeThatHoldsRiskAndHasNoControlsIsNamedWhole(@ForAll long seed) {
        People people = People.draw(seed);
        assertThat(people.doubts(i -> people.ill[i] || (people.age[i] < 70 && people.luck[i] < 0.2)))
                .singleElement()
                .satisfies(doubt -> assertThat(doubt.notice().message()).contains("to 85", "cases and non-cases alike"))
                .matches(doubt -> doubt.reaches().test(new Doubt.Row(0, 0, true, 0.2)));
    }

    /** 300 sites of about 13 people, with every case and a seventh of the others sampled in those that take part. */
    private static List<Doubt> inSmallSites(long seed, IntPredicate takesPart) {
        People people = People.draw(seed);
        Cohort cohort = Cohorts.of(
                Rows.compute(
                        ROWS,
                        i -> takesPart.test(i % 300) && (people.ill[i] || people.luck[i] < 0.15) ? i : Double.NaN),
                Cohorts.binary(ROWS, i -> people.ill[i]),
                Cohorts.factor("site", Rows.compute(ROWS, i -> i % 300)));
        return UnsampledParts.doubts(cohort, SamplingStrata.of(cohort, List.of(), Optional.empty()), Optional.empty());
    }

    @Property(tries = 20, seed = "1", shrinking = ShrinkingMode.OFF)
    void manySmallSitesWithoutMarkersAreFoundTogether(@ForAll long seed) {
        assertThat(inSmallSites(seed, site -> true)).isEmpty();
        assertThat(inSmallSites(seed, site -> site % 3 > 0))
                .singleElement()
                .satisfies(doubt -> assertThat(doubt.notice().message()).containsPattern("1\\d\\d levels of 'site'"));
    }
}
