package org.limen.inference.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.limen.support.Limits;

class AnalysisSizeTest {
    private static final Limits LIMITS = new Limits(1365L << 20);

    @Property(seed = "1")
    void moreReplicasNeverRefuseWhatOneAdmits(
            @ForAll @IntRange(min = 100_000, max = 700_000) int rows, @ForAll @IntRange(min = 1, max = 16) int wanted) {
        AnalysisSize size = new AnalysisSize(100, rows, 24, 51, 2, 0, 102, 0);
        if (size.bytes(1) <= LIMITS.callBytes()) {
            int batches = size.admit(LIMITS, wanted);
            assertThat(batches).isBetween(1, wanted);
            assertThat(size.bytes(batches)).isLessThanOrEqualTo(LIMITS.callBytes());
        } else {
            assertThatThrownBy(() -> size.admit(LIMITS, wanted)).hasMessageContaining("1365 MiB");
        }
    }
}
