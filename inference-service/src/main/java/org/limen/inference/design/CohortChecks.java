package org.limen.inference.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;

/** Refusals and warnings that need a whole cohort in view. */
record CohortChecks(Cohort cohort, Consumer<Remark> remarks) {
    private static final int FEW_CLUSTERS = 30;
    private static final int FEW_AT_RISK = 20;
    private static final double IMBALANCE = 0.1;
    private static final double IMBALANCE_Z = 3.5;

    void run() {
        int[] sampled = cohort.sampledRows();
        long clusters = Arrays.stream(sampled)
                .map(i -> cohort.units().ids()[i])
                .distinct()
                .limit(FEW_CLUSTERS)
                .count();
        if (clusters < 2) {
            throw InvalidInput.field(
                    InvalidInput.Reason.NO_ROWS,
                    cohort.units().clustered() ? "roles.cluster" : "table",
                    cohort.about("a standard error needs at least two independent rows or clusters"));
        }
        if (cohort.units().clustered() && clusters < FEW_CLUSTERS) {
            remark("FEW_CLUSTERS", "There are only " + clusters + " clusters; intervals are likely too narrow.");
        }
        if (cohort.outcome() instanceof Outcome.TimeToEvent timed) {
            followUp(sampled, timed);
        }
    }

    /** Efficacy compares each arm's own population, which only randomization makes alike. */
    void compareWith(Cohort reference) {
        int n = cohort.rows();
        int total = n + reference.rows();
        for (int c = 0; c < cohort.covariates().size(); c++) {
            Variable own = cohort.covariates().get(c);
            double[] other = reference.covariates().get(c).values();
            double[][] columns = Encoding.of(List.of(new Variable(
                            own.name(),
                            Rows.compute(total, i -> i < n ? own.values()[i] : other[i - n]),
                            own.labels())))
                    .columns();
            double largest = Arrays.stream(new Balance(columns, Rows.filled(total, 1)).differences(i -> i < n ? 1 : 0))
                            .map(Math::abs)
                            .max()
                            .orElse(0)
                    * total
                    / reference.rows();
            if (largest > Math.max(IMBALANCE, IMBALANCE_Z * Math.sqrt(1.0 / n + 1.0 / reference.rows()))) {
                remark(
                        "ARMS_DIFFER",
                        "The reference arm differs in " + Text.quote(own.name()) + " by " + Text.rounded(largest, 2)
                                + " standard deviations. Each arm's risk is averaged over its own covariates, so efficacy may be confounded.");
            }
        }
    }

    private void followUp(int[] sampled, Outcome.TimeToEvent outcome) {
        double horizon = outcome.horizon();
        double longest =
                Arrays.stream(sampled).mapToDouble(i -> outcome.time()[i]).max().orElseThrow();
        if (horizon > longest) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "options.horizons",
                    cohort.about(
                            Text.number(horizon) + " is beyond all follow-up, which ends at " + Text.number(longest)
                                    + (sampled.length < cohort.rows() ? " among the rows with a marker" : "")));
        }
        long atRisk =
                Arrays.stream(sampled).filter(i -> outcome.time()[i] >= horizon).count();
        if (atRisk < Math.max(FEW_AT_RISK, 0.05 * sampled.length)) {
            remark(
                    "FEW_AT_RISK",
                    "Only " + atRisk + " of " + Text.count(sampled.length, "row") + " are still at risk at time "
                            + Text.number(horizon) + "; consider an earlier horizon.");
        }
    }

    private void remark(String code, String message) {
        remarks.accept(cohort.remark(code, message));
    }
}
