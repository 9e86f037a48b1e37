package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.limen.cli.Trial.Person;

/** Random sampling designs, each against the same cohort with every marker known. */
class SamplingPropertyTest {
    enum Kind {
        BINARY,
        SCORE,
        TIMED,
        CENSORED
    }

    /** What the probability of a marker depends on, besides being a case. */
    enum Driver {
        NOTHING,
        COVARIATE,
        SEVERITY_OR_ONSET,
        SMOOTH_OUTCOME,
        MOSTLY_COMPLETERS,
        ONLY_COMPLETERS,
        NONE_OF_THE_FRAIL
    }

    enum Weights {
        EFFICIENT,
        IPW,
        STRATA,
        PROTOCOL,
        STALE,
        CALIBRATED
    }

    private static double probability(Person person, Kind kind, Driver driver) {
        boolean timed = kind == Kind.TIMED || kind == Kind.CENSORED;
        boolean isCase = timed ? person.event() : person.isCase();
        boolean completed = !timed || person.exit() == Trial.END;
        double gravity = timed ? 1 - person.onset() / Trial.END : kind == Kind.SCORE ? person.severity() / 10.0 : 1;
        return switch (driver) {
            case NOTHING -> isCase ? 1 : 0.2;
            case COVARIATE -> isCase ? 1 : 0.1 + 0.4 * person.frail();
            case SEVERITY_OR_ONSET -> isCase && gravity >= 0.5 ? 1 : 0.2;
            case SMOOTH_OUTCOME -> isCase ? 0.15 + 0.85 * gravity : 0.2;
            case MOSTLY_COMPLETERS -> isCase ? 1 : completed ? 0.3 : 0.05;
            case ONLY_COMPLETERS -> isCase ? 1 : completed ? 0.3 : 0;
            case NONE_OF_THE_FRAIL -> person.frail() == 1 ? 0 : isCase ? 1 : 0.2;
        };
    }

    private static String file(
            Trial trial, Kind kind, Driver driver, Weights weights, boolean phaseTwo, boolean hidden) {
        return trial.csv("score,frail,A,Y,T,w", person -> {
            double probability = probability(person, kind, driver);
            boolean sampled = !hidden || person.luck() < probability;
            boolean stale = weights == Weights.STALE || weights == Weights.CALIBRATED;
            int outcome = switch (kind) {
                case BINARY -> person.isCase() ? 1 : 0;
                case SCORE -> person.isCase() ? person.severity() : 0;
                case TIMED, CENSORED -> person.event() ? 1 : 0;
            };
            return List.of(
                    Trial.known(sampled || !phaseTwo, person.score()),
                    person.frail(),
                    Trial.known(sampled, person.marker()),
                    outcome,
                    person.time(),
                    Trial.known(sampled && hidden, stale ? outcome > 0 ? 1 : 5 : 1 / probability));
        });
    }

    @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
    void isRightOrNotOk(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
        Driver driver = Driver.values()[random.nextInt(Driver.values().length)];
        Weights weights = Weights.values()[random.nextInt(Weights.values().length)];
        boolean phaseTwo = random.nextBoolean();
        Trial trial = Trial.draw(seed, 16_000, kind == Kind.CENSORED ? 0.4 : 0);
        String options =
                "--marker A --outcome Y --covariates score,frail --thresholds=-9,0 --estimator srtmle --learner glm --folds 1 --format csv"
                        + switch (kind) {
                            case BINARY -> "";
                            case SCORE -> " --outcome-range 0,10";
                            case TIMED, CENSORED -> " --time T --horizon 1 --time-intervals 4";
                        };
        Run run = Run.analyzeText(
                file(trial, kind, driver, weights, phaseTwo, true),
                options
                        + switch (weights) {
                            case EFFICIENT -> "";
                            case IPW -> " --sampling ipw";
                            case STRATA -> " --sampling ipw --sampling-strata frail";
                            case PROTOCOL, STALE -> " --weights w";
                            case CALIBRATED -> " --weights w --calibrate-weights";
                        });
        if (driver == Driver.NONE_OF_THE_FRAIL && weights == Weights.STRATA) {
            run.refused("nobody can stand for");
            return;
        }
        // Stale weights can imply more people than the file has, as a sample's own weights do.
        if (weights == Weights.CALIBRATED && run.code() != 0) {
            run.refused("needs the whole cohort");
            return;
        }
        List<Run.Row> full = Run.analyzeText(file(trial, kind, driver, weights, false, false), options)
                .rows();
        boolean answerable =
                driver != Driver.NONE_OF_THE_FRAIL && (weights == Weights.EFFICIENT || weights == Weights.STRATA);
        for (int j = 0; j < full.size(); j++) {
            Run.Row row = run.rows().get(j);
            boolean ok = row.text("status").equals("OK");
            if (answerable) {
                Statistics.collect(ok);
            }
            // The sampling's own error is what it adds to the full cohort's variance.
            double fullError = full.get(j).number("se");
            double added = Math.sqrt(Math.max(0, Math.pow(row.number("se"), 2) - fullError * fullError));
            if (ok) {
                assertThat(row.number("estimate"))
                        .as("%s, %s, %s, phase two: %s", kind, driver, weights, phaseTwo)
                        .isCloseTo(full.get(j).number("estimate"), within(3.5 * added + 0.75 * fullError));
                assertThat(driver).isNotEqualTo(Driver.NONE_OF_THE_FRAIL);
            }
        }
        Statistics.coverage(checker -> checker.check(true).percentage(share -> share > 90));
    }
}
