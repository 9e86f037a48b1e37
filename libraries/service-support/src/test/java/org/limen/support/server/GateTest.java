package org.limen.support.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import com.google.rpc.RetryInfo;
import io.grpc.CallOptions;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.limen.support.Errors;
import org.limen.support.Limits;
import org.limen.support.Reply;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.InferRequest;
import org.limen.v1.InferResponse;
import org.limen.v1.InferenceServiceGrpc;

/** Admission, over a real socket. */
class GateTest {
    private final Semaphore proceed = new Semaphore(0);
    private final Semaphore entered = new Semaphore(0);
    private final Admission admission = new Admission(1, 1);
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private Server server;
    private Remote remote;

    @org.junit.jupiter.api.BeforeEach
    void start() throws IOException {
        InferenceServiceGrpc.InferenceServiceImplBase slow = new InferenceServiceGrpc.InferenceServiceImplBase() {
            @Override
            public void infer(InferRequest request, StreamObserver<InferResponse> observer) {
                Reply.run(observer, reply -> {
                    entered.release();
                    while (!proceed.tryAcquire()) {
                        reply.check();
                        LockSupport.parkNanos(1_000_000);
                    }
                    reply.send(InferResponse.getDefaultInstance());
                });
            }
        };
        server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(new Gate(
                                "inference",
                                method -> Lane.WORK,
                                lane -> admission,
                                Limits.wholeHeap(),
                                Integer.MAX_VALUE,
                                clock)
                        .guard(slow.bindService()))
                .build()
                .start();
        remote = Remote.connect("127.0.0.1:" + server.getPort(), Credentials.NONE);
    }

    @org.junit.jupiter.api.AfterEach
    void stop() {
        remote.close();
        server.shutdownNow();
        clock.shutdownNow();
    }

    @Test
    void queuesUpToTheBoundThenRefusesWithARetryHint() throws Exception {
        Future<InferResponse> running = call();
        entered.acquire();
        Future<InferResponse> queued = call();
        while (admission.waiting() == 0) {
            Thread.sleep(1);
        }
        StatusRuntimeException refusal =
                (StatusRuntimeException) catchThrowableOfType(ExecutionException.class, () -> call().get())
                        .getCause();
        assertThat(refusal.getStatus().getCode()).isEqualTo(Status.Code.UNAVAILABLE);
        assertThat(Errors.info(refusal).getReason()).isEqualTo("SERVER_BUSY");
        assertThat(Errors.detail(refusal, RetryInfo.getDefaultInstance())
                        .getRetryDelay()
                        .getSeconds())
                .isPositive();
        proceed.release(2);
        assertThat(List.of(running.get(), queued.get())).containsOnly(InferResponse.getDefaultInstance());
    }

    @Test
    void aCancelledCallGivesItsSlotToTheNext() throws Exception {
        Future<InferResponse> cancelled = call();
        entered.acquire();
        Future<InferResponse> next = call();
        cancelled.cancel(true);
        entered.acquire();
        proceed.release();
        assertThat(next.get()).isEqualTo(InferResponse.getDefaultInstance());
    }

    @Test
    void bytesThatAreNoMessageAreAnInvalidArgument() {
        MethodDescriptor<BytesValue, InferResponse> raw = InferenceServiceGrpc.getInferMethod().toBuilder(
                        ProtoUtils.marshaller(BytesValue.getDefaultInstance()),
                        InferenceServiceGrpc.getInferMethod().getResponseMarshaller())
                .build();
        BytesValue garbage = BytesValue.of(ByteString.copyFrom(new byte[] {10, 100, 1}));
        StatusRuntimeException error = catchThrowableOfType(
                StatusRuntimeException.class,
                () -> ClientCalls.blockingUnaryCall(remote.channel(), raw, CallOptions.DEFAULT, garbage));
        assertThat(error.getStatus().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
        assertThat(Errors.info(error).getReason()).isEqualTo("MALFORMED_MESSAGE");
    }

    private Future<InferResponse> call() {
        return InferenceServiceGrpc.newFutureStub(remote.channel())
                .withDeadlineAfter(60, TimeUnit.SECONDS)
                .infer(InferRequest.getDefaultInstance());
    }
}
