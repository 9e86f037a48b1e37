package org.limen.inference.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.inference.study.Cohort;

/** A sampling design as it is reported: its strata, its weights and its self-check. */
public record Review(
        Source source, List<Stratum> strata, List<String> phaseTwo, SelfCheck check, List<Notice> notices) {
    private static final int MOST_STRATA = 100;

    /** Where the weights came from.  */
    public enum Source {
        NONE,
        GIVEN,
        CALIBRATED,
        STRATA,
        LEARNED
    }

    /** The weights are those of its sampled rows, and 0 if it has none. */
    public record Stratum(String label, int rows, int sampled, double weight, double least, double greatest) {}

    /** @param weights on every cohort row */
    static Review of(Sampling sampling, Source source, double[] weights, SelfCheck check) {
        Cohort cohort = sampling.cohort();
        List<String> labels = sampling.strata().labels();
        int[][] members = Rows.byCode(Arrays.stream(sampling.strata().codes())
                .map(code -> Math.min(code, MOST_STRATA - 1))
                .toArray());
        List<Stratum> strata = new ArrayList<>();
        for (int[] rows : members) {
            DoubleSummaryStatistics own = Arrays.stream(rows)
                    .filter(cohort::isSampled)
                    .mapToDouble(i -> weights[i])
                    .summaryStatistics();
            int rest = labels.size() - strata.size();
            strata.add(new Stratum(
                    strata.size() == MOST_STRATA - 1 && rest > 1 ? rest + " more strata" : labels.get(strata.size()),
                    rows.length,
                    (int) own.getCount(),
                    own.getAverage(),
                    Math.min(own.getMin(), own.getAverage()),
                    Math.max(own.getMax(), own.getAverage())));
        }
        return new Review(source, strata, cohort.phaseTwo(), check, List.of());
    }

    public Review with(List<Notice> more) {
        return new Review(source, strata, phaseTwo, check, more);
    }
}
