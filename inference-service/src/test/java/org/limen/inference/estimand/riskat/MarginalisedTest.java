package org.limen.inference.estimand.riskat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.core.numeric.Rows;
import org.limen.core.work.Cancellation;
import org.limen.inference.estimand.model.Adjustment;
import org.limen.inference.estimand.model.MarkerModel;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.Link;
import org.limen.inference.stats.Scale;
import org.limen.inference.study.Cohorts;
import org.limen.inference.study.Outcome;

class MarginalisedTest {
    private static final int ROWS = 300;
    private static final Scale RISK = new Scale(Link.logit(0, 1), 0, 1);

    private enum Kind {
        BINARY,
        TIMED,
        COMPETING
    }

    private record Data(double[] marker, double[] score, Outcome outcome, double[] weights) {

        /** The hazards are exp(−1 − a / 2 + w / 2) and, of the competing event, exp(−1 + a / 2). */
        static Data draw(long seed, int rows, Kind kind) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] score = Rows.compute(rows, i -> i % 2);
            double[] marker = Rows.compute(rows, i -> random.nextGaussian() - score[i] / 2);
            double[] onset =
                    Rows.compute(rows, i -> random.nextExponential() / Math.exp(-1 - marker[i] / 2 + score[i] / 2));
            double[] other = Rows.compute(
                    rows, i -> kind == Kind.COMPETING ? random.nextExponential() / Math.exp(-1 + marker[i] / 2) : 99);
            double[] time =
                    Rows.compute(rows, i -> Math.min(Math.min(onset[i], other[i]), 3 * random.nextExponential()));
            return new Data(
                    marker,
                    score,
                    kind == Kind.BINARY
                            ? Cohorts.binary(rows, i -> onset[i] <= 1)
                            : new Outcome.TimeToEvent(
                                    Rows.compute(rows, i -> time[i] == onset[i] ? 1 : time[i] == other[i] ? 2 : 0),
                                    time,
                                    new double[] {1}),
                    Rows.compute(rows, i -> random.nextDouble(1, 3)));
        }

        Estimate riskAt(double value) {
            MarkerModel model = new MarkerModel(
                    Weighting.known(Cohorts.of(marker, outcome), weights),
                    Optional.empty(),
                    new Adjustment(List.of(score), Optional.empty(), List.of()),
                    outcome,
                    marker,
                    new Confidence(0.95, true, false, 1, Cancellation.NEVER));
            return new Marginalised(model, Optional.empty(), new double[0]).at(value, () -> value, RISK);
        }

        Data scaled(int row, double factor) {
            return new Data(
                    marker, score, outcome, Rows.compute(weights.length, i -> weights[i] * (i == row ? factor : 1)));
        }
    }

    @Property(tries = 45, seed = "1")
    void aRowsContributionIsTheDerivativeInItsWeight(
            @ForAll long seed, @ForAll Kind kind, @ForAll @IntRange(max = ROWS - 1) int row) {
        Data data = Data.draw(seed, ROWS, kind);
        Influence influence = data.riskAt(0.7).influence();

        assertThat(influence.sources().get("all")[row])
                .isCloseTo(
                        (data.scaled(row, 1.001).riskAt(0.7).value()
                                        - data.scaled(row, 0.999).riskAt(0.7).value())
                                / 0.002,
                        within(1e-7));
        assertThat(influence.mean()).isCloseTo(0, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 1})
    void aCompetingEventLowersTheRiskAsTheTruthHasIt(double value) {
        Estimate risk = Data.draw(2, 60_000, Kind.COMPETING).riskAt(value);
        double truth = DoubleStream.of(0, 1)
                .map(score -> {
                    double own = Math.exp(-1 - value / 2 + score / 2);
                    double both = own + Math.exp(-1 + value / 2);
                    return own / both * -Math.expm1(-both);
                })
                .average()
                .orElseThrow();

        assertThat(risk.value()).isCloseTo(truth, within(3 * risk.influence().standardError()));
        assertThat(risk.relativeError()).isLessThan(0.015);
    }
}
