package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Against R's survival and survey packages, wherever the weights are the same. */
class CoxReferenceTest {
    private static final String HVTN =
            "--marker IgG_V2 --outcome HIVwk28preunbl --covariates age,BMI,bhvrisk --where trt=1 ";
    private static final String HVTN_TIMES = "--time HIVwk28preunblfu --horizon 578 ";
    private static final String WILMS =
            "--marker tumdiam --outcome relaps --covariates age,stage,histol --categorical stage ";
    private static final String MOCK =
            "--marker Day57bind --outcome EventInd --covariates MinorityInd,HighRiskInd,BRiskScore --where Bserostatus=0 --where Trt=1 --sampling ipw ";
    private static final String MOCK_TIMES = "--time EventTime --horizon 170 ";
    private static final String MOCK_STRATA = "--sampling-strata MinorityInd,HighRiskInd,Age --cut Age=65 ";
    private static final String QUICK =
            "--learner glm --folds 1 --estimator unadjusted --grid 1 --variance influence --format csv ";

    static Stream<Object[]> designs() {
        return Stream.of(
                new Object[] {"hvtn_given", "hvtn505.csv", HVTN + "--weights wt ", HVTN_TIMES},
                new Object[] {"hvtn_given", "hvtn505.csv", HVTN + "--weights wt ", ""},
                new Object[] {"nwtsco_3y", "nwtsco.csv", WILMS, "--time trel --horizon 3 "},
                new Object[] {"nwtsco_all", "nwtsco.csv", WILMS, ""},
                new Object[] {"mock_design", "covid_vetrial_mock.csv", MOCK + MOCK_STRATA, MOCK_TIMES},
                new Object[] {"mock_design", "covid_vetrial_mock.csv", MOCK + MOCK_STRATA, ""},
                new Object[] {"mock_strata", "covid_vetrial_mock.csv", MOCK, MOCK_TIMES});
    }

    private static List<Run.Row> reference(String table, String design) throws IOException {
        return Run.parse(Files.readString(Run.RESOURCES.resolve("reference/cox-" + table + ".csv"))).stream()
                .filter(row -> row.text("design").equals(design))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("designs")
    void theRatiosAndTheRisksAreRs(String design, String file, String roles, String times) throws IOException {
        Run.Row sizes = reference("design", design).get(0);
        List<Run.Row> ratios = reference("ratios", design).stream()
                .filter(row -> row.text("model").equals(times.isEmpty() ? "logistic" : "cox_efron"))
                .toList();
        // R's edges are written to nine digits, and a bin holds its lower edge.
        String edges = (sizes.number("edge_1") - 1e-8) + "," + (sizes.number("edge_2") - 1e-8);
        List<Run.Row> found = Run.analyze(
                        Run.shared(file), roles + times + QUICK + "--ratios --table ratios --bin-edges " + edges)
                .rows();

        for (int k = 0; k < ratios.size(); k++) {
            Run.Row own = found.get(k == 0 ? 0 : k + 1);
            assertThat(own.number("estimate")).isCloseTo(ratios.get(k).number("ratio"), within(1e-6));
            assertThat(own.number("se")).isCloseTo(ratios.get(k).number("se_if"), within(1e-6));
        }
        assertThat(found.get(1).number("estimate")).isCloseTo(ratios.get(0).number("ratio_per_sd"), within(1e-6));
        assertThat(found.get(0).number("p_across_bins")).isCloseTo(ratios.get(1).number("wald_p"), within(0.005));
        if (times.isEmpty()) {
            return;
        }
        assertThat(found.get(0).number("p_proportional_hazards"))
                .isCloseTo(reference("hazards", design).get(0).number("p"), within(1e-6));
        List<Run.Row> risks = reference("risks", design);
        List<Run.Row> own = Run.analyze(
                        Run.shared(file),
                        roles + times + QUICK + "--table risk-at --risk-at "
                                + risks.stream().map(row -> row.text("marker")).collect(Collectors.joining(",")))
                .rows();
        for (int k = 0; k < risks.size(); k++) {
            assertThat(own.get(k).number("estimate")).isCloseTo(risks.get(k).number("risk"), within(1e-8));
            assertThat(own.get(k).number("se")).isCloseTo(risks.get(k).number("se_if"), within(1e-8));
        }
    }

    @Test
    void withoutWeightsTheDropoutsOfHvtn505AreWeightedFor() {
        Run.Row cox = Run.analyze(
                        Run.shared("hvtn505.csv"),
                        HVTN + HVTN_TIMES + "--grid 1 --risk-at 1 --format csv --table risk-at")
                .rows()
                .get(0);

        assertThat(cox.number("estimate")).isCloseTo(0.043, within(0.08 * 0.043));
        assertThat(cox.text("status")).isEqualTo("OK");
    }
}
