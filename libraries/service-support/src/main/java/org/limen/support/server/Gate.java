package org.limen.support.server;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.Context;
import io.grpc.KnownLength;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.Errors;
import org.limen.support.Limits;
import org.limen.support.Patience;
import org.limen.support.Pieces;
import org.limen.support.SafeParser;

/**
 * Stands before a service. A request is not read until it has a slot, so flow control keeps a waiting caller's data on
 * its own side; and it is read as bytes, so that a malformed or explosive one gets a clean refusal.
 */
record Gate(
        String service,
        Function<MethodDescriptor<?, ?>, Lane> lanes,
        Function<Lane, Admission> admissions,
        Limits limits,
        int largestRequest,
        ScheduledExecutorService clock) {
    private static final int RETRY_SECONDS = 2;
    private static final long UPLOAD_SECONDS = 120;

    /** While others wait, a request must keep up 50 kB a second, or a trickle could hold its slot. */
    private static final long NANOS_A_BYTE = 20_000;

    /** Stands, by its identity, for a request that grew past the limit as it was unpacked. */
    private static final ByteString TOO_LARGE = ByteString.copyFromUtf8("too large");

    /** No message begins with a zero. */
    private static final ByteString UNREADABLE = ByteString.copyFrom(new byte[1]);

    private static final MethodDescriptor.Marshaller<ByteString> BYTES = new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(ByteString value) {
            return value.newInput();
        }

        @Override
        public ByteString parse(InputStream stream) {
            try {
                return UnsafeByteOperations.unsafeWrap(
                        stream instanceof KnownLength ? exactly(stream) : stream.readAllBytes());
            } catch (StatusRuntimeException e) {
                // gRPC would turn anything thrown from here into UNKNOWN.
                return TOO_LARGE;
            } catch (IOException e) {
                return UNREADABLE;
            }
        }

        private byte[] exactly(InputStream stream) throws IOException {
            byte[] bytes = new byte[stream.available()];
            com.google.common.io.ByteStreams.readFully(stream, bytes);
            return bytes;
        }
    };

    /** A method that takes a stream gets its messages merged into one. */
    ServerServiceDefinition guard(ServerServiceDefinition original) {
        List<ServerMethodDefinition<?, ?>> methods = original.getMethods().stream()
                .<ServerMethodDefinition<?, ?>>map(this::guard)
                .toList();
        ServiceDescriptor.Builder descriptor = ServiceDescriptor.newBuilder(
                        original.getServiceDescriptor().getName())
                .setSchemaDescriptor(original.getServiceDescriptor().getSchemaDescriptor());
        methods.forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
        ServerServiceDefinition.Builder guarded = ServerServiceDefinition.builder(descriptor.build());
        methods.forEach(guarded::addMethod);
        return guarded.build();
    }

    private <Q, R> ServerMethodDefinition<ByteString, R> guard(ServerMethodDefinition<Q, R> method) {
        MethodDescriptor<Q, R> descriptor = method.getMethodDescriptor();
        return ServerMethodDefinition.create(
                descriptor.toBuilder(BYTES, descriptor.getResponseMarshaller()).build(), (call, headers) -> {
                    Waiter<Q, R> waiter = new Waiter<>(method, call, headers);
                    if (Pieces.declaredBytes(headers) > waiter.mostBytes) {
                        waiter.refuse(waiter.tooLarge("the request", waiter.mostBytes));
                    } else if (!waiter.admission.enter(waiter)) {
                        waiter.refuse(Errors.busy(service, RETRY_SECONDS));
                    }
                    return waiter;
                });
    }

    private final class Waiter<Q, R> extends ServerCall.Listener<ByteString> implements Runnable {
        private final ServerMethodDefinition<Q, R> method;
        private final ServerCall<ByteString, R> call;
        private final Metadata headers;
        /** Set by whichever comes first: the work, a refusal or a cancellation. */
        private final AtomicBoolean claimed = new AtomicBoolean();

        private final AtomicReference<@Nullable ByteString> request = new AtomicReference<>();
        private final Admission admission;
        private final int mostBytes;
        private final Patience patience;
        private final Arrival arrival = Objects.requireNonNullElseGet(Arrival.OF_CALL.get(), Arrival::new);
        private volatile @Nullable Future<?> uploadLimit;
        private volatile boolean halfClosed;

        Waiter(ServerMethodDefinition<Q, R> method, ServerCall<ByteString, R> call, Metadata headers) {
            this.method = method;
            this.call = call;
            this.headers = headers;
            Lane lane = lanes.apply(method.getMethodDescriptor());
            Admission own = admissions.apply(lane);
            admission = own;
            patience = new Patience(() -> own.waiting() > 0);
            mostBytes = lane.requestBytes(largestRequest);
            arrival.cutOffAfter((long) mostBytes + 3 * Pieces.MAX_BYTES);
        }

        /** A slot is free. */
        @Override
        public void run() {
            long start = System.nanoTime();
            arrival.touch();
            uploadLimit = clock.scheduleWithFixedDelay(() -> watchUpload(start), 500, 500, TimeUnit.MILLISECONDS);
            call.request(2);
        }

        private void watchUpload(long start) {
            if (halfClosed) {
                stopWatching();
            } else if (patience.isSpent(arrival.lastNanos())
                    || (admission.waiting() > 0 && patience.isSpent(start + arrival.bytes() * NANOS_A_BYTE))
                    || System.nanoTime() - start > TimeUnit.SECONDS.toNanos(UPLOAD_SECONDS)) {
                refuse(Errors.of(
                        Status.Code.DEADLINE_EXCEEDED, "UPLOAD_STALLED", "the request did not arrive in time"));
            }
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void onMessage(ByteString message) {
            ByteString before = request.get();
            boolean whole = method.getMethodDescriptor().getType().clientSendsOneMessage();
            long size = (long) message.size() + (before == null ? 0 : before.size());
            arrival.reached(size);
            if (whole && before != null) {
                refuse(malformed("the call has more than one request"));
            } else if (message == TOO_LARGE || size > mostBytes) {
                refuse(tooLarge("the request", mostBytes));
            } else if (!whole && message.size() > Pieces.MAX_BYTES) {
                refuse(tooLarge("a piece of the request", Pieces.MAX_BYTES));
            } else if (!claimed.get()) {
                // On the wire, one message after another is their merger.
                request.set(before == null ? message : before.concat(message));
                call.request(1);
            }
        }

        private StatusRuntimeException tooLarge(String what, int limit) {
            return Errors.from(InvalidInput.of(
                    InvalidInput.Reason.LIMIT_EXCEEDED,
                    what + " is over the server's limit of " + Text.count(limit, "byte")
                            + (limit == Pieces.MAX_BYTES
                                    ? ""
                                    : "; send fewer rows or columns, or give the server a larger heap")));
        }

        @Override
        public void onHalfClose() {
            halfClosed = true;
            admission.work(this::answer);
        }

        private void answer() {
            ServerCall.Listener<Q> listener;
            try {
                Q parsed = parse(request.getAndSet(null));
                if (!claimed.compareAndSet(false, true)) {
                    return;
                }
                listener = method.getServerCallHandler()
                        .startCall(new Typed<>(call, method.getMethodDescriptor()), headers);
                listener.onMessage(parsed);
            } catch (InvalidInput | IOException e) {
                refuse(e instanceof InvalidInput ? Errors.from(e) : malformed("the request is not a valid message"));
                return;
            }
            try {
                Context.current().withValue(Patience.OF_CALL, patience).run(listener::onHalfClose);
            } finally {
                release();
            }
        }

        @Override
        public void onCancel() {
            claimed.set(true);
            release();
        }

        @Override
        public void onComplete() {
            release();
        }

        void refuse(StatusRuntimeException reason) {
            if (claimed.compareAndSet(false, true)) {
                request.set(null);
                call.close(reason.getStatus(), Objects.requireNonNullElseGet(reason.getTrailers(), Metadata::new));
                release();
            }
        }

        private void release() {
            stopWatching();
            admission.leave(this);
        }

        private void stopWatching() {
            Future<?> limit = uploadLimit;
            if (limit != null) {
                limit.cancel(false);
            }
        }

        private Q parse(@Nullable ByteString bytes) throws IOException {
            if (bytes == null) {
                throw new EOFException();
            }
            MethodDescriptor.PrototypeMarshaller<Q> marshaller = (MethodDescriptor.PrototypeMarshaller<Q>)
                    method.getMethodDescriptor().getRequestMarshaller();
            return marshaller
                    .getMessageClass()
                    .cast(SafeParser.parse(
                            bytes, (Message) Objects.requireNonNull(marshaller.getMessagePrototype()), limits));
        }

        private StatusRuntimeException malformed(String problem) {
            return Errors.from(InvalidInput.of(InvalidInput.Reason.MALFORMED_MESSAGE, problem));
        }
    }

    /** The same call, as the service's own handler expects to see it. */
    private static final class Typed<Q, R> extends ServerCall<Q, R> {
        private final ServerCall<ByteString, R> call;
        private final MethodDescriptor<Q, R> descriptor;

        Typed(ServerCall<ByteString, R> call, MethodDescriptor<Q, R> descriptor) {
            this.call = call;
            this.descriptor = descriptor;
        }

        @Override
        public void request(int count) {
            // The one request has been read already.
        }

        @Override
        public void sendHeaders(Metadata headers) {
            call.sendHeaders(headers);
        }

        @Override
        public void sendMessage(R message) {
            call.sendMessage(message);
        }

        @Override
        public boolean isReady() {
            return call.isReady();
        }

        @Override
        public void close(Status status, Metadata trailers) {
            call.close(status, trailers);
        }

        @Override
        public boolean isCancelled() {
            return call.isCancelled();
        }

        @Override
        public MethodDescriptor<Q, R> getMethodDescriptor() {
            return descriptor;
        }
    }
}
