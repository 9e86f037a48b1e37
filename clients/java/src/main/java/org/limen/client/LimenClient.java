package org.limen.client;

import io.grpc.Channel;
import java.util.Iterator;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.Detail;
import org.limen.v1.Progress;

/**
 * Runs analyses. It is safe to share between threads. A failed call throws {@link StatusRuntimeException}.
 *
 */
public final class LimenClient implements AutoCloseable {
    private final Channel channel;
    private final Runnable closer;

    private LimenClient(Channel channel, Runnable closer) {
        this.channel = channel;
        this.closer = closer;
    }

    /**
     * Hosts the three services in this JVM, on the same code as a server's.
     *
     * @throws IllegalStateException if {@code org.limen:limen-cli}, which holds them, is not on the class path
     */
    public static LimenClient embedded(int threads) {
        InvalidInput.requireCount("threads", threads, 1, 1024);
        Engine.Connection connection = ServiceLoader.load(Engine.class, Engine.class.getClassLoader())
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(
                                "running Limen in this JVM needs org.limen:limen-cli on the class path; limen-client alone can only call a server"))
                .start(threads);
        return new LimenClient(connection.channel(), connection.closer());
    }

    /** Calls a running {@code limen serve} or inference service at {@code HOST:PORT}. */
    public static LimenClient remote(String address, Credentials credentials) {
        Remote remote = Remote.connect(address, credentials);
        return new LimenClient(remote.channel(), remote::close);
    }

    public AnalysisResult analyze(AnalyzeRequest request) {
        return analyze(request, progress -> {});
    }

    /** {@code onProgress} runs on the calling thread. */
    public AnalysisResult analyze(AnalyzeRequest request, Consumer<Progress> onProgress) {
        return analyze(request, onProgress, detail -> {});
    }

    /** So does {@code onDetail}, for a request that asks for details. */
    public AnalysisResult analyze(AnalyzeRequest request, Consumer<Progress> onProgress, Consumer<Detail> onDetail) {
        AnalysisResult result = null;
        for (Iterator<AnalyzeResponse> events =
                        AnalysisServiceGrpc.newBlockingStub(channel).analyze(request);
                events.hasNext(); ) {
            AnalyzeResponse event = events.next();
            if (event.hasResult()) {
                result = event.getResult();
            } else if (event.hasProgress()) {
                onProgress.accept(event.getProgress());
            } else if (event.hasDetail()) {
                onDetail.accept(event.getDetail());
            }
        }
        return Objects.requireNonNull(result);
    }

    @Override
    public void close() {
        closer.run();
    }
}
