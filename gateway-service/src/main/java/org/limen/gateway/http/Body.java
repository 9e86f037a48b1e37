package org.limen.gateway.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.netty.channel.Channel;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/** A request's body. It is taken from the connection only as fast as it is read, and never touches the disk. */
final class Body implements Subscriber<byte[]> {
    private static final String ATTRIBUTE = Body.class.getName();
    private static final int POLL_MILLIS = 100;

    /** A caller that is still sending would miss its refusal if the connection closed at once. */
    private static final int LINGER_SECONDS = 3;

    private final NettyHttpRequest<?> request;
    private final BlockingQueue<byte[]> arrived = new LinkedBlockingQueue<>();
    private final CompletableFuture<Subscription> subscription = new CompletableFuture<>();
    private final AtomicBoolean subscribed = new AtomicBoolean();
    private volatile boolean ended;
    private volatile boolean broken;
    private volatile boolean unwanted;

    private Body(NettyHttpRequest<?> request) {
        this.request = request;
    }

    static Body of(HttpRequest<?> request) {
        return request.getAttribute(ATTRIBUTE, Body.class).orElseGet(() -> {
            Body body = new Body((NettyHttpRequest<?>) request);
            request.setAttribute(ATTRIBUTE, body);
            return body;
        });
    }

    /** @param check runs while it waits, and may throw */
    InputStream open(long mostBytes, Runnable check) {
        return new InputStream() {
            private ByteBuffer piece = ByteBuffer.allocate(0);
            private long total;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                while (!piece.hasRemaining()) {
                    byte[] next = next(check);
                    if (next == null) {
                        return -1;
                    }
                    total += next.length;
                    InvalidInput.requireAtMost("the request", total, mostBytes, "bytes or more");
                    piece = ByteBuffer.wrap(next);
                }
                int count = Math.min(length, piece.remaining());
                piece.get(into, offset, count);
                return count;
            }
        };
    }

    /** Discards what has not been read, and hangs up on a caller who goes on sending. */
    void letGo(MutableHttpResponse<?> response) {
        if (ended || request.byteBody().expectedLength().orElse(1) == 0) {
            return;
        }
        if (!subscribed.get() && request.getHeaders().contains("Expect")) {
            response.header("Connection", "close");
            return;
        }
        unwanted = true;
        arrived.clear();
        request(Long.MAX_VALUE);
        Channel connection = request.getChannelHandlerContext().channel();
        var unused = connection
                .eventLoop()
                .schedule(
                        () -> {
                            if (!ended) {
                                var unusedClosing = connection.close();
                            }
                        },
                        LINGER_SECONDS,
                        TimeUnit.SECONDS);
    }

    @Override
    public void onSubscribe(Subscription given) {
        subscription.complete(given);
    }

    @Override
    public void onNext(byte[] piece) {
        if (!unwanted) {
            arrived.add(piece);
        }
    }

    @Override
    public void onError(Throwable cause) {
        broken = true;
        onComplete();
    }

    @Override
    public void onComplete() {
        ended = true;
        arrived.add(new byte[0]);
    }

    private void request(long pieces) {
        if (!subscribed.getAndSet(true)) {
            request.byteBody().toByteArrayPublisher().subscribe(this);
        }
        var unused = subscription.thenAccept(given -> given.request(pieces));
    }

    private byte @Nullable [] next(Runnable check) throws IOException {
        if (arrived.isEmpty()) {
            request(1);
        }
        try {
            while (!(ended && arrived.isEmpty())) {
                byte[] piece = arrived.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (piece != null) {
                    return piece;
                }
                check.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
        if (broken) {
            throw new EOFException();
        }
        return null;
    }
}
