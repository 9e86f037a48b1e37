package org.limen.support;

import com.google.protobuf.Message;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.limen.core.work.Cancellation;

/** The answering side of one call: cancellation, back-pressure and errors in one place. */
public final class Reply<T extends Message> implements Cancellation {
    private static final int BUFFERED_BYTES = 1 << 20;

    private final ServerCallStreamObserver<T> observer;
    private final Context context = Context.current();
    private long buffered;

    private Reply(StreamObserver<T> observer) {
        this.observer = (ServerCallStreamObserver<T>) observer;
    }

    /** Runs {@code work} and ends the call, whatever happens. */
    public static <T extends Message> void run(StreamObserver<T> observer, Consumer<Reply<T>> work) {
        try {
            work.accept(new Reply<>(observer));
            observer.onCompleted();
        } catch (RuntimeException | OutOfMemoryError e) {
            observer.onError(Errors.from(e));
        }
    }

    @Override
    public boolean isCancelled() {
        return context.isCancelled();
    }

    /** Sends a message, and waits for a slow reader so that replies do not pile up in memory. */
    public synchronized void send(T message) {
        check();
        if (buffered > BUFFERED_BYTES) {
            long start = System.nanoTime();
            while (!observer.isReady()) {
                check();
                if (Patience.OF_CALL.get(context).isSpent(start)) {
                    throw Errors.of(
                            Status.Code.DEADLINE_EXCEEDED, "READER_STALLED", "the caller stopped reading the reply");
                }
                LockSupport.parkNanos(200_000);
            }
            buffered = 0;
        }
        buffered += message.getSerializedSize();
        observer.onNext(message);
    }
}
