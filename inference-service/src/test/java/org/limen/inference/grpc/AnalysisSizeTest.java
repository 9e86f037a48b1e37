package org.limen.inference.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.limen.inference.workflow.Pace;
import org.limen.support.Limits;

class AnalysisSizeTest {
    private static final Limits LIMITS = new Limits(1365L << 20);

    @Property(seed = "1")
    void moreReplicasNeverRefuseWhatOneAdmits(
            @ForAll @IntRange(min = 100_000, max = 700_000) int rows, @ForAll @IntRange(min = 1, max = 16) int wanted) {
        AnalysisSize size = new AnalysisSize(100, rows, 24, 51, 2, 0, 102, 3, 0, 0);
        if (size.bytes(new Pace(1, 1)) <= LIMITS.callBytes()) {
            Pace pace = size.admit(LIMITS, wanted);
            assertThat(pace.workers()).isBetween(1, wanted);
            assertThat(size.bytes(pace)).isLessThanOrEqualTo(LIMITS.callBytes());
        } else {
            assertThatThrownBy(() -> size.admit(LIMITS, wanted)).hasMessageContaining("1365 MiB");
        }
    }
}
