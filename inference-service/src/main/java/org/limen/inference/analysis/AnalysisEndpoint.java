package org.limen.inference.analysis;

import io.grpc.stub.StreamObserver;
import java.util.function.IntSupplier;
import org.limen.support.Limits;
import org.limen.support.Peer;
import org.limen.support.Reply;
import org.limen.support.Tables;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;

/** Serves {@code limen.v1.AnalysisService}. */
public final class AnalysisEndpoint extends AnalysisServiceGrpc.AnalysisServiceImplBase {
    /** What a stock client accepts, less room for the envelope. */
    private static final int MAX_RESULT_BYTES = (4 << 20) - 64;

    private final Limits limits;
    private final Peer nuisance;
    private final Peer targeting;
    private final IntSupplier batchesInFlight;

    public AnalysisEndpoint(Limits limits, Peer nuisance, Peer targeting, IntSupplier batchesInFlight) {
        this.limits = limits;
        this.nuisance = nuisance;
        this.targeting = targeting;
        this.batchesInFlight = batchesInFlight;
    }

    @Override
    public void analyze(AnalyzeRequest request, StreamObserver<AnalyzeResponse> observer) {
        Reply.run(observer, reply -> {
            AnalysisOptions options = AnalysisDefaults.resolve(request.getOptions(), request.getRoles());
            Study study = new Study(Tables.read(request.getTable(), limits), request.getRoles(), options);
            int parallelism = batchesInFlight.getAsInt();
            study.admit(limits, parallelism);
            try (Job job = new Job(options, nuisance, targeting, parallelism, reply)) {
                AnalysisResult result = new Analysis(study, job).run();
                Limits.atMost("options", result.getSerializedSize(), MAX_RESULT_BYTES, "bytes of results");
                reply.send(AnalyzeResponse.newBuilder().setResult(result).build());
            }
        });
    }
}
