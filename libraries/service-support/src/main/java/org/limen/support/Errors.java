package org.limen.support;

import com.google.protobuf.Any;
import com.google.protobuf.Duration;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** Turns failures into canonical statuses with {@code google.rpc} details. */
public final class Errors {
    private static final String DOMAIN = "limen";
    private static final int LONGEST_MESSAGE = 900;

    private Errors() {}

    public static StatusRuntimeException of(Status.Code code, String reason, String message, Message... details) {
        return build(code, ErrorInfo.newBuilder().setReason(reason), message, details);
    }

    public static StatusRuntimeException busy(String service, int retrySeconds) {
        return of(
                Status.Code.UNAVAILABLE,
                "SERVER_BUSY",
                "the " + service + " service is busy; try again shortly",
                retryAfter(retrySeconds));
    }

    public static RetryInfo retryAfter(int seconds) {
        return RetryInfo.newBuilder()
                .setRetryDelay(Duration.newBuilder().setSeconds(seconds))
                .build();
    }

    public static StatusRuntimeException from(Throwable failure) {
        if (failure instanceof StatusRuntimeException status) {
            return status;
        }
        if (failure instanceof InvalidInput invalid) {
            return fromInput(invalid);
        }
        if (failure instanceof CancellationException) {
            return of(Status.Code.CANCELLED, "CANCELLED", "the call was cancelled");
        }
        if (failure instanceof OutOfMemoryError) {
            return of(
                    Status.Code.RESOURCE_EXHAUSTED,
                    "OUT_OF_MEMORY",
                    "Limen ran out of memory; give it a larger heap (JAVA_OPTS=-Xmx...)");
        }
        // An exception's message can quote data, so only its type and place are passed on.
        String place = failure.getClass().getName() + " at "
                + Arrays.stream(failure.getStackTrace())
                        .filter(frame -> frame.getClassName().startsWith("org.limen"))
                        .findFirst()
                        .map(Object::toString)
                        .orElse("an unknown place");
        return of(Status.Code.INTERNAL, "INTERNAL", "a fault in Limen itself: " + place);
    }

    /** The {@code ErrorInfo} of a failed call; empty if it has none. */
    public static ErrorInfo info(StatusRuntimeException failure) {
        return detail(failure, ErrorInfo.getDefaultInstance());
    }

    /** The fields of a fault. {@code problem} lets a client that renumbered the rows say the place in its own terms. */
    public static ErrorInfo info(InvalidInput invalid) {
        ErrorInfo.Builder info =
                ErrorInfo.newBuilder().setReason(invalid.reason().name()).putMetadata("field", invalid.fieldPath());
        if (!invalid.columnName().isEmpty()) {
            info.putMetadata("column", invalid.columnName());
        }
        if (invalid.row() >= 0) {
            info.putMetadata("row", Integer.toString(invalid.row() + 1))
                    .putMetadata("problem", shortened(invalid.problem()));
        }
        if (!invalid.mentionedFields().isEmpty()) {
            info.putMetadata("mentions", String.join(",", invalid.mentionedFields()));
        }
        return info.build();
    }

    /** A failed call's detail of the same type as {@code absent}, or {@code absent}. */
    public static <T extends Message> T detail(StatusRuntimeException failure, T absent) {
        com.google.rpc.Status status = StatusProto.fromThrowable(failure);
        for (Any detail : status == null ? List.<Any>of() : status.getDetailsList()) {
            try {
                if (detail.isSameTypeAs(absent)) {
                    return detail.unpackSameTypeAs(absent);
                }
            } catch (InvalidProtocolBufferException e) {
                return absent;
            }
        }
        return absent;
    }

    /** The same code and {@code ErrorInfo}, in other words. A failure without a reason gets its code as one. */
    public static StatusRuntimeException reworded(StatusRuntimeException failure, String message) {
        return reworded(failure, message, Map.of());
    }

    /** With {@code more} metadata. */
    public static StatusRuntimeException reworded(
            StatusRuntimeException failure, String message, Map<String, String> more) {
        Status.Code code = failure.getStatus().getCode();
        ErrorInfo.Builder info = info(failure).toBuilder().putAllMetadata(more);
        RetryInfo retry = detail(failure, RetryInfo.getDefaultInstance());
        return build(
                code,
                info.getReason().isEmpty() ? info.setReason(code.name()) : info,
                shortened(message),
                retry.hasRetryDelay() ? new Message[] {retry} : new Message[0]);
    }

    /** The message travels in a header, up to four times over, and clients allow headers 8 KiB in all. */
    private static String shortened(String whole) {
        String message = whole;
        while (message.getBytes(StandardCharsets.UTF_8).length > LONGEST_MESSAGE) {
            message = Text.printable(message.substring(0, message.length() * 3 / 4)) + "...";
        }
        return message;
    }

    private static StatusRuntimeException fromInput(InvalidInput invalid) {
        String message = shortened(String.valueOf(invalid.getMessage()));
        return build(
                invalid.reason() == InvalidInput.Reason.LIMIT_EXCEEDED
                        ? Status.Code.RESOURCE_EXHAUSTED
                        : Status.Code.INVALID_ARGUMENT,
                info(invalid).toBuilder(),
                message,
                BadRequest.newBuilder()
                        .addFieldViolations(BadRequest.FieldViolation.newBuilder()
                                .setField(invalid.fieldPath())
                                .setDescription(message))
                        .build());
    }

    private static StatusRuntimeException build(
            Status.Code code, ErrorInfo.Builder info, String message, Message... details) {
        com.google.rpc.Status.Builder status = com.google.rpc.Status.newBuilder()
                .setCode(code.value())
                .setMessage(message)
                .addDetails(Any.pack(info.setDomain(DOMAIN).build()));
        for (Message detail : details) {
            status.addDetails(Any.pack(detail));
        }
        return StatusProto.toStatusRuntimeException(status.build());
    }
}
