package org.limen.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.message.InvalidInput;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Plan;
import org.limen.v1.Provenance;

class PlanSpellingsTest {
    private static final String TOML = """
            file = "trial.csv"
            marker = ["titer", '"a,b"']
            outcome = "y"
            where = ["age>=18", 'site in "x, y",z', "arm!="]
            reference = "arm=placebo"
            cut = "age=50,65.5"
            log10 = true
            thresholds = [0.1, 1e-7, 300]
            test-range = [1, 2]
            risk-at = [5, "grid"]
            strategy = "per-threshold"
            outcome-learner = "glm"
            seed = 12345678901
            join = "lab=adis.csv"
            """;

    private static Plan parse(String text) {
        return PlanFile.parse("plan", ByteString.copyFromUtf8(text)).plan();
    }

    @Test
    void jsonSaysWhatTomlDoes() {
        assertThat(parse("""
                {"file": "trial.csv", "marker": ["titer", "\\"a,b\\""], "outcome": "y", "grid": null,
                 "where": ["age>=18", "site in \\"x, y\\",z", "arm!="], "reference": "arm=placebo", "cut": "age=50,65.5",
                 "log10": true, "thresholds": [0.1, 1e-7, 300.0], "test_range": [1, 2], "risk-at": [5, "grid"],
                 "strategy": "per-threshold", "outcome_learner": "glm", "seed": 12345678901, "join": "lab=adis.csv"}
                """)).isEqualTo(parse(TOML));
    }

    @Test
    void theMessageSurvivesBeingSpelledAndSaved() throws IOException {
        Plan plan = parse(TOML);
        assertThat(parse(JsonFormat.printer().print(plan))).isEqualTo(plan);
        assertThat(parse(PlanFile.write(PlanMessage.arguments(plan), Provenance.getDefaultInstance())))
                .isEqualTo(plan);
    }

    @Property(tries = 200, seed = "1")
    void anyNumberInTheMessageKeepsItsBits(@ForAll long bits) {
        double value = Double.longBitsToDouble(bits);
        Plan plan = Plan.newBuilder()
                .setOptions(AnalysisOptions.newBuilder().addThresholds(Double.isFinite(value) ? value : 1))
                .build();
        assertThat(PlanMessage.arguments(plan).plan()).isEqualTo(plan);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{'marker': 'a', 'marker': 'b'}|given twice",
                "{'risk_target': 1, 'risk-target': 2}|given twice",
                "{'marker': 'a'} {}|not valid JSON",
                "{'where': {'arm': 'a'}}|must be text",
                "{'markr': 'a'}|the nearest is",
                "{'out': '/tmp'}|a plan cannot hold it",
                "{'plan-version': 2, 'new': 1}|plan-version 1",
                "{'roles': {'markerz': []}}|not a Plan message",
                "{'roles': {'id': 'x'}}|roles.id: a plan cannot hold this"
            })
    void nothingInAJsonPlanIsPassedOver(String json, String problem) {
        assertThatThrownBy(() -> parse(json.replace('\'', '"')))
                .isInstanceOf(InvalidInput.class)
                .hasMessageContaining(problem);
    }
}
