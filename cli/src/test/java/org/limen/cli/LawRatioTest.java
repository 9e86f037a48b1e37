package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** α as the real learners give it. */
class LawRatioTest {

    /** With no outcome model, the influence function of a shift is α (Y − θ), which shows α in its standard error. */
    @Test
    void forANormalMarkerItIsTheExponentialTilt() {
        Trial trial = Trial.draw(7, 30_000, 1);
        ToDoubleFunction<Trial.Person> alpha =
                p -> Math.exp(0.5 * (p.marker() + 0.5 * p.score() + 0.3 * p.frail()) - 0.5 * 0.5 / 2);
        double mean = trial.people().stream().mapToDouble(alpha).average().orElseThrow();
        double risk = trial.people().stream()
                .mapToDouble(p -> p.isCase() ? alpha.applyAsDouble(p) / mean : 0)
                .average()
                .orElseThrow();
        double error = Math.sqrt(trial.people().stream()
                        .mapToDouble(p -> Math.pow(alpha.applyAsDouble(p) * ((p.isCase() ? 1 : 0) - risk), 2))
                        .sum())
                / 30_000;

        Run.Row found = Run.analyzeText(
                        trial.csv(
                                "a,y,score,frail", p -> List.of(p.marker(), p.isCase() ? 1 : 0, p.score(), p.frail())),
                        "--marker a --outcome y --covariates score,frail --estimator unadjusted --grid 1 --folds 1 --outcome-learner mean --propensity-learner glm --shift 0.5 --format csv --table shifts")
                .rows()
                .get(0);

        assertThat(mean).isCloseTo(1, within(0.01));
        assertThat(found.number("estimate")).isCloseTo(risk, withinPercentage(1));
        assertThat(found.number("se")).isCloseTo(error, withinPercentage(2));
    }
}
