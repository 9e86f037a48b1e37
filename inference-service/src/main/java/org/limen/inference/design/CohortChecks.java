package org.limen.inference.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;

/** Refusals and warnings that need a whole cohort in view. */
public record CohortChecks(Cohort cohort, Consumer<Remark> remarks) {
    private static final int FEW_CLUSTERS = 30;
    private static final int FEW_AT_RISK = 20;
    private static final double WEIGHT_MISMATCH = 0.15;
    private static final double IMBALANCE = 0.1;
    private static final double IMBALANCE_Z = 3.5;

    /** Checks the cohort up to the last horizon, which is NaN without times. */
    public void run(double horizon) {
        int[] sampled = cohort.sampledRows();
        long clusters = Arrays.stream(sampled)
                .map(i -> cohort.units()[i])
                .distinct()
                .limit(FEW_CLUSTERS)
                .count();
        if (clusters < 2) {
            throw InvalidInput.field(
                    InvalidInput.Reason.NO_ROWS,
                    cohort.clustered() ? "roles.cluster" : "table",
                    cohort.about("a standard error needs at least two independent rows or clusters"));
        }
        if (cohort.clustered() && clusters < FEW_CLUSTERS) {
            remark("FEW_CLUSTERS", "There are only " + clusters + " clusters; intervals are likely too narrow.");
        }
        if (cohort.isTimeToEvent()) {
            followUp(sampled, horizon);
        }
        if (cohort.weights().length > 0) {
            weights(sampled, horizon);
        }
    }

    /** Efficacy compares each arm's own population, which only randomization makes alike. */
    public void compareWith(Cohort reference) {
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

    private void followUp(int[] sampled, double horizon) {
        double longest =
                Arrays.stream(sampled).mapToDouble(i -> cohort.time()[i]).max().orElseThrow();
        if (horizon > longest) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "options.horizons",
                    cohort.about(
                            Text.number(horizon) + " is beyond all follow-up, which ends at " + Text.number(longest)
                                    + (sampled.length < cohort.rows() ? " among the rows with a marker" : "")));
        }
        long atRisk =
                Arrays.stream(sampled).filter(i -> cohort.time()[i] >= horizon).count();
        if (atRisk < Math.max(FEW_AT_RISK, 0.05 * sampled.length)) {
            remark(
                    "FEW_AT_RISK",
                    "Only " + atRisk + " of " + Text.count(sampled.length, "row") + " are still at risk at time "
                            + Text.number(horizon) + "; consider an earlier horizon.");
        }
    }

    private void weights(int[] sampled, double horizon) {
        double[] weights = Rows.compute(cohort.rows(), i -> cohort.isSampled(i) ? cohort.weights()[i] : 0);
        long zeros = Arrays.stream(sampled).filter(i -> weights[i] == 0).count();
        if (zeros > 0) {
            remark("ZERO_WEIGHTS", Text.count(zeros, "row") + " with a marker had weight 0 and did not count.");
        }
        double total = Stats.sum(weights);
        if (sampled.length == cohort.rows() || total == 0) {
            return;
        }
        if (Math.abs(total / cohort.rows() - 1) > WEIGHT_MISMATCH) {
            remark(
                    "WEIGHTS_DO_NOT_MATCH_COHORT",
                    "The weights add up to " + Text.rounded(total, 3) + ", but the cohort has "
                            + Text.count(cohort.rows(), "row") + ". They make the overall risk "
                            + percent(cohort.crudeRisk(weights, horizon)) + ", where the whole cohort gives "
                            + percent(cohort.crudeRisk(Rows.filled(cohort.rows(), 1), horizon))
                            + ". Leave the weights out to have them estimated from the cohort.");
        }
        double eligible = SamplingStrata.eligibilityTime(cohort);
        if (eligible > 0) {
            remark(
                    "WEIGHTS_IGNORE_EARLY_LEAVERS",
                    "Nobody censored before time " + Text.rounded(eligible, 4)
                            + " has a marker. Unless the given weights allow for that, the risk is understated.");
        }
    }

    private static String percent(double risk) {
        return Double.isNaN(risk) ? "unknown" : Text.rounded(100 * risk, 2) + "%";
    }

    private void remark(String code, String message) {
        remarks.accept(new Remark(code, cohort.about(message)));
    }
}
