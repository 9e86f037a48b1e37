package org.limen.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.limen.core.message.InvalidInput;
import org.limen.core.table.Variable;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Column;
import org.limen.v1.Table;

class SafeParserTest {
    private static final Limits LIMITS = new Limits(8 << 20);

    @Test
    void parsesAnOrdinaryMessage() throws IOException {
        Table table = Tables.write(List.of(
                Variable.numeric("x", new double[] {1, Double.NaN}),
                new Variable("c", new double[] {0, 1}, List.of("a", "b"))));
        assertThat(SafeParser.parse(table.toByteString(), Table.getDefaultInstance(), LIMITS))
                .isEqualTo(table);
    }

    @Test
    void refusesASmallMessageThatWouldParseIntoAHugeOne() {
        ByteString bomb = Table.newBuilder()
                .addAllColumns(Collections.nCopies(100_000, Column.getDefaultInstance()))
                .build()
                .toByteString();
        assertThat(bomb.size()).isLessThan(LIMITS.maxMessageBytes());
        assertThatThrownBy(() -> SafeParser.parse(bomb, Table.getDefaultInstance(), LIMITS))
                .isInstanceOf(InvalidInput.class)
                .hasMessageContaining("over the limit");
    }

    @Test
    void anUnexpectedFailureDoesNotRepeatItsMessage() {
        StatusRuntimeException error = Errors.from(new IllegalStateException("patient 17"));
        assertThat(error.getStatus().getCode()).isEqualTo(Status.Code.INTERNAL);
        assertThat(error.getMessage()).contains("IllegalStateException").doesNotContain("patient");
    }

    @Test
    void anOptionOfALaterReleaseIsRefusedByItsPlace() {
        AnalyzeRequest.Builder request = AnalyzeRequest.newBuilder();
        request.getOptionsBuilder()
                .getLearnerBuilder()
                .setUnknownFields(UnknownFieldSet.newBuilder()
                        .addField(
                                99,
                                UnknownFieldSet.Field.newBuilder().addVarint(1).build())
                        .build());

        assertThatThrownBy(() ->
                        SafeParser.parse(request.build().toByteString(), AnalyzeRequest.getDefaultInstance(), LIMITS))
                .hasMessageContaining("options.learner.99");
        assertThat(UnknownFields.areAbsent(
                        AnalysisOptions.newBuilder().addEstimatorsValue(99).build()))
                .isFalse();
        assertThat(UnknownFields.areAbsent(
                        AnalysisOptions.newBuilder().addEstimatorsValue(1).build()))
                .isTrue();
    }
}
