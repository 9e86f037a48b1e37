package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.limen.core.work.Cancellation;
import org.limen.files.format.Allowance;
import org.limen.files.format.Request;
import org.limen.support.Limits;

class AllowanceTest {
    private static final ByteString TABLE = ByteString.copyFromUtf8("a,b\n" + "1,2\n".repeat(2_000));
    private static final Limits MEBIBYTE = new Limits(1 << 20);

    private static Source upload(Allowance allowance) {
        return Source.uploaded("pom.xml", "", TABLE, Optional.empty(), allowance);
    }

    @CanIgnoreReturnValue
    private static int rows(Source source) {
        return RawTable.read(
                        source,
                        new Request(List.of(), null, null, column -> List.of(), false),
                        header -> Map.of(0, 0, 1, 0),
                        row -> {},
                        notice -> {})
                .rows();
    }

    @Test
    void aCallsFilesShareItsMemoryButOneThatIsReadAgainCountsOnce() {
        Allowance allowance = Allowance.ofUploads(MEBIBYTE, 0, Allowance.UPLOAD_TIME, Cancellation.NEVER);
        Source first = upload(allowance);
        assertThat(List.of(rows(first), rows(first))).containsOnly(2_000);
        assertThatThrownBy(() -> rows(upload(allowance))).hasMessageContaining("its cells need over 1 MiB");
    }

    @Test
    void readingStopsWhenItsTimeIsUpOrItsCallerHasGone() {
        assertThatThrownBy(() -> rows(upload(Allowance.ofUploads(MEBIBYTE, 0, Duration.ZERO, Cancellation.NEVER))))
                .hasMessageContaining("reading it took over");
        assertThatThrownBy(() -> rows(upload(Allowance.ofUploads(MEBIBYTE, 0, Allowance.UPLOAD_TIME, () -> true))))
                .isInstanceOf(CancellationException.class);
    }
}
