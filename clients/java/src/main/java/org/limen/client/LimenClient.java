package org.limen.client;

import com.google.common.collect.Iterables;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeInPiecesRequest;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.Detail;
import org.limen.v1.GetServerInfoRequest;
import org.limen.v1.GetServerInfoResponse;
import org.limen.v1.Progress;
import org.limen.v1.ValidateRequest;
import org.limen.v1.ValidateResponse;

/**
 * Runs analyses. It is safe to share between threads. A failed call throws {@link StatusRuntimeException}.
 */
public final class LimenClient implements AutoCloseable {
    private final Channel channel;
    private final Runnable closer;
    private final boolean remote;

    private LimenClient(Channel channel, Runnable closer, boolean remote) {
        this.remote = remote;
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
        return new LimenClient(connection.channel(), connection.closer(), false);
    }

    /** Calls a running {@code limen serve} or inference service at {@code HOST:PORT}. */
    public static LimenClient remote(String address, Credentials credentials) {
        Remote remote = Remote.connect(address, credentials);
        return new LimenClient(remote.channel(), remote::close, true);
    }

    /** Calls the front door over a channel that stays the caller's to close. */
    public static LimenClient over(Channel channel) {
        return new LimenClient(channel, () -> {}, true);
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
        ResultPieces result = new ResultPieces();
        Consumer<AnalyzeResponse> events = event -> {
            result.add(event);
            if (event.hasProgress()) {
                onProgress.accept(event.getProgress());
            } else if (event.hasDetail()) {
                onDetail.accept(event.getDetail());
            }
        };
        AnalyzeRequest asking = ofAnySize(request);
        if (!remote || asking.getSerializedSize() <= Upload.PIECE_BYTES || !analyzeInPieces(asking, events)) {
            AnalysisServiceGrpc.newBlockingStub(channel).analyze(asking).forEachRemaining(events);
        }
        return result.result();
    }

    /** This client joins a result's pieces, so it always says so. */
    static AnalyzeRequest ofAnySize(AnalyzeRequest request) {
        return request.toBuilder().setResultInPieces(true).build();
    }

    /** Returns false if the server is of release 0.1.0, which takes only whole requests. */
    private boolean analyzeInPieces(AnalyzeRequest request, Consumer<AnalyzeResponse> events) {
        try {
            Upload.exchange(
                    AnalysisServiceGrpc.newBlockingV2Stub(channel).analyzeInPieces(),
                    Iterables.transform(
                            Upload.pieces(request),
                            piece -> AnalyzeInPiecesRequest.newBuilder()
                                    .setPiece(piece)
                                    .build()),
                    reply -> events.accept(reply.getEvent()));
            return true;
        } catch (StatusRuntimeException e) {
            if (e.getStatus().getCode() == Status.Code.UNIMPLEMENTED) {
                return false;
            }
            throw e;
        }
    }

    /** A dry run: what {@link #analyze} would do, or its refusal, without a fit. */
    public ValidateResponse validate(AnalyzeRequest request) {
        ValidateResponse.Builder answer = ValidateResponse.newBuilder();
        Upload.exchange(
                AnalysisServiceGrpc.newBlockingV2Stub(channel).validate(),
                Iterables.transform(
                        Upload.pieces(ofAnySize(request)),
                        piece -> ValidateRequest.newBuilder().setPiece(piece).build()),
                answer::mergeFrom);
        return answer.build();
    }

    /** They need a server with a job store. */
    public Jobs jobs() {
        return new Jobs(channel);
    }

    public GetServerInfoResponse serverInfo() {
        return AnalysisServiceGrpc.newBlockingStub(channel).getServerInfo(GetServerInfoRequest.getDefaultInstance());
    }

    @Override
    public void close() {
        closer.run();
    }
}
