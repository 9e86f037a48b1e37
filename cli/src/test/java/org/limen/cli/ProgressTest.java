package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Estimator;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Strategy;

class ProgressTest {
    @ParameterizedTest
    @CsvSource({
        "trial, ESTIMATOR_SRTMLE, STRATEGY_PER_THRESHOLD",
        "survival, ESTIMATOR_SRTMLE, STRATEGY_HAZARD",
        "missingness, ESTIMATOR_BINTMLE, STRATEGY_POOLED",
        "missingness, ESTIMATOR_UNADJUSTED, STRATEGY_PER_THRESHOLD"
    })
    void progressOnlyRisesAndIsFullOnlyAtTheEnd(String design, Estimator estimator, Strategy strategy) {
        AnalysisOptions options = AnalysisOptions.newBuilder()
                .addEstimators(estimator)
                .setStrategy(strategy)
                .setLearner(LearnerOptions.newBuilder().setLearner(Learner.LEARNER_GLM))
                .build();
        List<Double> fractions = new ArrayList<>();
        try (LimenClient client = LimenClient.embedded(2)) {
            client.analyze(
                    new SimulationStudy(Designs.named(design, 0), 1000, options).request(0),
                    progress -> fractions.add(progress.getFraction()));
        }
        assertThat(fractions).isSorted();
        // The last event announces the bands, and the one before it ends the targeting.
        assertThat(fractions.get(fractions.size() - 1)).isCloseTo(1, within(1e-9));
        assertThat(fractions.get(fractions.size() - 3)).isLessThan(0.999);
    }
}
