package org.limen.gateway.http;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.grpc.CallOptions;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.limen.core.work.Parallel;
import org.limen.support.Errors;
import org.limen.support.Pieces;
import org.limen.support.net.Credentials;
import org.limen.support.server.SideDoor;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** One HTTP request, as a call to the gateway's own gRPC service. The call ends if its caller hangs up. */
final class Exchange<Q, R> {
    private static final ExecutorService STREAMS = Executors.newCachedThreadPool(Parallel.daemons("limen-http"));

    /** Room for a form's boundaries and headers. */
    private static final int FRAMING_BYTES = 1 << 20;

    private final HttpServer server;
    private final HttpRequest<?> request;
    private final Channel connection;
    private final SideDoor.Visit visit;
    private final Context.CancellableContext context = Context.ROOT.withCancellation();
    private final ChannelFutureListener hungUp = closed -> close();
    private final BlockingClientCall<Q, R> call;
    private boolean sent;
    private boolean streaming;

    Exchange(HttpServer server, HttpRequest<?> request, MethodDescriptor<Q, R> method) {
        this.server = server;
        this.request = request;
        connection = ((NettyHttpRequest<?>) request).getChannelHandlerContext().channel();
        Metadata headers = new Metadata();
        Map.of(
                        "Authorization",
                        Credentials.AUTHORIZATION,
                        "Content-Length",
                        Pieces.DECLARED_BYTES,
                        "traceparent",
                        Metadata.Key.of("traceparent", Metadata.ASCII_STRING_MARSHALLER))
                .forEach((name, key) ->
                        request.getHeaders().findFirst(name).ifPresent(value -> headers.put(key, value)));
        visit = server.door.open(
                connection.remoteAddress(),
                Optional.ofNullable(connection.pipeline().get(SslHandler.class))
                        .map(tls -> tls.engine().getSession()),
                headers);
        Context before = context.attach();
        try {
            call = ClientCalls.blockingBidiStreamingCall(visit.channel(), method, CallOptions.DEFAULT);
        } finally {
            context.detach(before);
        }
        server.open.incrementAndGet();
        connection.closeFuture().addListener(hungUp);
    }

    /** Waits for the call's turn, so that a caller who is refused need not send anything. */
    InputStream body(Q empty) {
        send(empty);
        return Body.of(request).open((long) server.largestUpload + FRAMING_BYTES, this::requireOpen);
    }

    void send(Q piece) {
        var unused = patiently(() -> call.write(piece, 1, TimeUnit.SECONDS));
    }

    /** Ends the request, and gives the next reply; absent after the last. */
    @CanIgnoreReturnValue
    Optional<R> next() {
        if (!sent) {
            sent = true;
            call.halfClose();
        }
        return patiently(() -> Optional.ofNullable(call.read(1, TimeUnit.SECONDS)));
    }

    /** The reply of a call that has one. */
    R only() {
        R reply = next().orElseThrow();
        next();
        return reply;
    }

    /**
     * The replies as a response's body, which then ends the call. It waits for the first, so that an early refusal can
     * still be the response's status.
     */
    Publisher<byte[]> stream(Function<R, byte[]> reply, Function<StatusRuntimeException, byte[]> failure) {
        Optional<R> first = next();
        streaming = true;
        return Flux.<byte[]>generate(sink -> {
                    try {
                        next().map(reply).ifPresentOrElse(sink::next, sink::complete);
                    } catch (RuntimeException e) {
                        sink.next(failure.apply(Errors.from(e)));
                        sink.complete();
                    }
                })
                .startWith(first.map(reply).orElse(new byte[0]))
                .filter(bytes -> bytes.length > 0)
                .subscribeOn(Schedulers.fromExecutor(STREAMS))
                .doFinally(signal -> close());
    }

    /** Ends the call, unless a {@link #stream} has taken it over. */
    void release() {
        if (!streaming) {
            close();
        }
    }

    private void close() {
        if (context.cancel(null)) {
            visit.close();
            connection.closeFuture().removeListener(hungUp);
            server.open.decrementAndGet();
        }
    }

    /** No reply comes before the request has ended, so a read now can only bring a refusal. */
    private void requireOpen() {
        var unused = patiently(() -> {
            try {
                return Optional.ofNullable(call.read(1, TimeUnit.MILLISECONDS));
            } catch (TimeoutException stillOpen) {
                return Optional.empty();
            }
        });
    }

    private interface Step<T> {
        T take() throws InterruptedException, TimeoutException, StatusException;
    }

    private <T> T patiently(Step<T> step) {
        while (true) {
            try {
                return step.take();
            } catch (TimeoutException e) {
                // A connection that waits for an analysis is not idle.
                connection
                        .eventLoop()
                        .execute(() -> Optional.ofNullable(connection.pipeline().get(IdleStateHandler.class))
                                .ifPresent(IdleStateHandler::resetWriteTimeout));
            } catch (StatusException e) {
                throw e.getStatus().asRuntimeException(e.getTrailers());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
        }
    }
}
