package org.limen.runner;

import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import com.google.rpc.ErrorInfo;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.Errors;
import org.limen.v1.Failure;

/** Puts anything that a run throws in its caller's terms. */
public final class Failures {
    private Failures() {}

    public static Failure of(Throwable thrown, Spelling spelling) {
        StatusRuntimeException status = status(thrown);
        Status.Code code = status.getStatus().getCode();
        ErrorInfo info = Errors.info(status);
        String field = info.getMetadataOrDefault("field", "");
        List<String> named = new ArrayList<>(Splitter.on(',').splitToList(info.getMetadataOrDefault("mentions", "")));
        named.add(field);
        // A status has room for only so much of a message.
        String message = spelling.respell(
                String.valueOf(
                        thrown instanceof InvalidInput
                                ? thrown.getMessage()
                                : status.getStatus().getDescription()),
                named);
        if (info.getReason().isEmpty()) {
            message = "the call to the server failed (" + code + "): "
                    + (status.getCause() == null ? message : status.getCause().getMessage());
        }
        return Failure.newBuilder()
                .setReason(info.getReason().isEmpty() ? code.name() : info.getReason())
                .setMessage(Text.printable(message))
                .setOption(Option.ofField(field).map(Option::argument).orElse(""))
                .setColumn(info.getMetadataOrDefault("column", ""))
                .setRow(row(info))
                .setBadInput(code == Status.Code.INVALID_ARGUMENT
                        || info.getReason().equals(InvalidInput.Reason.LIMIT_EXCEEDED.name()))
                .build();
    }

    public static StatusRuntimeException status(Throwable thrown) {
        return thrown instanceof IOException || thrown instanceof UncheckedIOException
                ? Errors.of(Status.Code.FAILED_PRECONDITION, "NOT_WRITTEN", String.valueOf(thrown.getMessage()))
                : Errors.from(thrown);
    }

    /** Counted from 1; 0 if there is none. */
    static int row(ErrorInfo info) {
        return Math.max(0, Objects.requireNonNullElse(Ints.tryParse(info.getMetadataOrDefault("row", "")), 0));
    }
}
