package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Lists;
import org.junit.jupiter.api.Test;

class GroupOrderTest {
    private static final String OPTIONS =
            "--marker titer --outcome infection --where arm=vaccine --covariates age --by sex --thresholds 100 --estimator srtmle --learner glm --format csv";

    private static Run run(String more) {
        return Run.analyze(Run.EXAMPLE, OPTIONS + " " + more);
    }

    @Test
    void anotherBaselineInvertsTheRatio() {
        Run.Row usual = run("--contrast groups --table contrasts").rows().get(0);
        Run.Row chosen = run("--baseline-group M --table contrasts").rows().get(0);

        assertThat(chosen.cells()).containsEntry("group", "F").containsEntry("baseline", "sex=M");
        assertThat(Double.parseDouble(chosen.cells().get("ratio"))
                        * Double.parseDouble(usual.cells().get("ratio")))
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void theOrderChangesNoNumber() {
        assertThat(run("--group-order unused,M,F").rows())
                .isEqualTo(Lists.reverse(run("--seed 1").rows()));
    }

    @Test
    void aMistypedLabelIsRefused() {
        run("--baseline-group male").refused("--baseline-group", "'male'", "'F', 'M'");
        run("--group-order male,F").refused("--group-order", "'M'");
    }
}
