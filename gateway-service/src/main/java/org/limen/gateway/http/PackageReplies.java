package org.limen.gateway.http;

import com.google.protobuf.ByteString;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.limen.runner.Failures;
import org.limen.runner.Spelling;
import org.limen.support.Errors;
import org.limen.v1.RunResponse;

/** Answers a package as its own engine does: with events, each after its length, of which a failure is the last. */
final class PackageReplies {
    private PackageReplies() {}

    static <Q, R> HttpResponse<?> of(
            Exchange<Q, R> call, Function<ByteString, Q> piece, Function<R, RunResponse> event) {
        AtomicBoolean failed = new AtomicBoolean();
        try {
            call.body(piece.apply(ByteString.EMPTY)).transferTo(Form.passing(bytes -> call.send(piece.apply(bytes))));
            return HttpResponse.ok(call.stream(
                            reply -> {
                                failed.set(event.apply(reply).hasFailure());
                                return delimited(event.apply(reply));
                            },
                            failure -> failed.get() ? new byte[0] : delimited(failure)))
                    .contentType(Routes.PROTOBUF)
                    .header("X-Accel-Buffering", "no");
        } catch (IOException | RuntimeException e) {
            return Problems.head(Errors.from(e)).contentType(Routes.PROTOBUF).body(delimited(Errors.from(e)));
        }
    }

    private static byte[] delimited(StatusRuntimeException failure) {
        return delimited(RunResponse.newBuilder()
                .setFailure(Failures.of(failure, Spelling.ARGUMENTS))
                .build());
    }

    private static byte[] delimited(RunResponse event) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            event.writeDelimitedTo(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
