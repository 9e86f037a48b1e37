package org.limen.inference.grpc;

import io.grpc.stub.StreamObserver;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntSupplier;
import org.limen.core.message.InvalidInput;
import org.limen.core.table.Frame;
import org.limen.inference.analysis.Analysis;
import org.limen.inference.analysis.Result;
import org.limen.inference.design.Study;
import org.limen.inference.peers.RemoteNuisances;
import org.limen.inference.peers.RemoteTargeting;
import org.limen.support.Limits;
import org.limen.support.Peer;
import org.limen.support.Reply;
import org.limen.support.Tables;
import org.limen.support.Version;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.Provenance;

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
            Frame frame = Tables.read(request.getTable(), request.getRoles().getCluster(), limits);
            Study study = AnalysisInput.study(frame, request.getRoles(), options);
            int parallelism = AnalysisSize.of(frame, study, options).admit(limits, batchesInFlight.getAsInt());
            AnalysisResult result = AnalysisMessages.write(
                            run(study, options, parallelism, request.getDetails(), reply), study)
                    .setProvenance(Provenance.newBuilder()
                            .setVersion(Version.NUMBER)
                            .setRoles(request.getRoles())
                            .setOptions(options)
                            .setDataDigest(Tables.digest(frame.variables())))
                    .build();
            InvalidInput.requireAtMost("options", result.getSerializedSize(), MAX_RESULT_BYTES, "bytes of results");
            reply.send(AnalyzeResponse.newBuilder().setResult(result).build());
        });
    }

    private Result run(
            Study study, AnalysisOptions options, int parallelism, boolean details, Reply<AnalyzeResponse> reply) {
        OptionalDouble truncate =
                options.hasTruncate() ? OptionalDouble.of(options.getTruncate()) : OptionalDouble.empty();
        ProgressRelay progress = new ProgressRelay(reply::send);
        try (RemoteNuisances nuisances =
                new RemoteNuisances(nuisance.whileWaiting(progress::waiting), options, parallelism)) {
            return new Analysis(
                            study,
                            AnalysisInput.question(options, reply),
                            nuisances,
                            new RemoteTargeting(targeting.whileWaiting(progress::waiting), truncate),
                            progress,
                            details
                                    ? Optional.of(detail -> AnalysisMessages.pieces(
                                            detail,
                                            piece -> reply.send(AnalyzeResponse.newBuilder()
                                                    .setDetail(piece)
                                                    .build())))
                                    : Optional.empty())
                    .run();
        }
    }
}
