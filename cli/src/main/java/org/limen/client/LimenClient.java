package org.limen.client;

import io.grpc.Channel;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.limen.core.message.InvalidInput;
import org.limen.inference.analysis.AnalysisEndpoint;
import org.limen.nuisance.grpc.NuisanceEndpoint;
import org.limen.support.InProcess;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Peer;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.targeting.grpc.TargetingEndpoint;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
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

    /** Hosts the three services in this JVM, on the same code as a server's. */
    public static LimenClient embedded(int threads) {
        InvalidInput.requireCount("threads", threads, 1, 1024);
        Limits limits = Limits.wholeHeap();
        NuisanceEndpoint nuisance = new NuisanceEndpoint(limits, threads, Meters.NONE);
        InProcess workers = InProcess.host(
                List.of(nuisance.bindService(), new TargetingEndpoint(limits, Meters.NONE).bindService()));
        Function<String, Peer> peer = name -> new Peer(name, workers.channel(), () -> 1, Meters.NONE);
        InProcess front = InProcess.host(
                List.of(new AnalysisEndpoint(limits, peer.apply("nuisance"), peer.apply("targeting"), () -> threads)
                        .bindService()));
        return new LimenClient(front.channel(), () -> {
            front.close();
            workers.close();
            nuisance.close();
        });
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
        AnalysisResult result = null;
        for (Iterator<AnalyzeResponse> events =
                        AnalysisServiceGrpc.newBlockingStub(channel).analyze(request);
                events.hasNext(); ) {
            AnalyzeResponse event = events.next();
            if (event.hasResult()) {
                result = event.getResult();
            } else if (event.hasProgress()) {
                onProgress.accept(event.getProgress());
            }
        }
        return Objects.requireNonNull(result);
    }

    @Override
    public void close() {
        closer.run();
    }
}
