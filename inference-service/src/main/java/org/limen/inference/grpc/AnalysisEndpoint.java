package org.limen.inference.grpc;

import io.grpc.Context;
import io.grpc.stub.StreamObserver;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.limen.core.work.Cancellation;
import org.limen.core.work.Parallel;
import org.limen.core.work.Workers;
import org.limen.inference.peers.RemoteNuisances;
import org.limen.inference.peers.RemoteTargeting;
import org.limen.inference.workflow.Analysis;
import org.limen.inference.workflow.Result;
import org.limen.support.Audit;
import org.limen.support.Callers;
import org.limen.support.Limits;
import org.limen.support.Peer;
import org.limen.support.Pieces;
import org.limen.support.Reply;
import org.limen.support.Version;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeInPiecesRequest;
import org.limen.v1.AnalyzeInPiecesResponse;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.GetServerInfoRequest;
import org.limen.v1.GetServerInfoResponse;
import org.limen.v1.JobLimits;
import org.limen.v1.ValidateRequest;
import org.limen.v1.ValidateResponse;

/** Serves {@code limen.v1.AnalysisService}. */
public final class AnalysisEndpoint extends AnalysisServiceGrpc.AnalysisServiceImplBase {

    private static final ExecutorService HELPERS = Executors.newCachedThreadPool(Parallel.daemons("limen-batch"));

    private final Limits limits;
    private final Peer nuisance;
    private final Peer targeting;
    private final IntSupplier workers;
    private final Optional<JobLimits> jobs;

    public AnalysisEndpoint(
            Limits limits, Peer nuisance, Peer targeting, IntSupplier workers, Optional<JobLimits> jobs) {
        this.limits = limits;
        this.nuisance = nuisance;
        this.targeting = targeting;
        this.workers = workers;
        this.jobs = jobs;
    }

    @Override
    public void analyze(AnalyzeRequest request, StreamObserver<AnalyzeResponse> observer) {
        Reply.run(observer, reply -> analyze(request, reply::send, reply));
    }

    @Override
    public StreamObserver<AnalyzeInPiecesRequest> analyzeInPieces(StreamObserver<AnalyzeInPiecesResponse> observer) {
        return Pieces.answer(
                observer,
                AnalyzeInPiecesRequest.getDefaultInstance(),
                (request, reply) -> analyze(
                        Pieces.joined(request.getPiece()),
                        event -> reply.send(AnalyzeInPiecesResponse.newBuilder()
                                .setEvent(event)
                                .build()),
                        reply));
    }

    @Override
    public StreamObserver<ValidateRequest> validate(StreamObserver<ValidateResponse> observer) {
        return Pieces.answer(
                observer,
                ValidateRequest.getDefaultInstance(),
                (request, reply) -> reply.send(
                        CheckedRequest.dryRun(Pieces.joined(request.getPiece()), limits, workers.getAsInt(), reply)));
    }

    @Override
    public void getServerInfo(GetServerInfoRequest request, StreamObserver<GetServerInfoResponse> observer) {
        GetServerInfoResponse.Builder info = GetServerInfoResponse.newBuilder()
                .setVersion(Version.NUMBER)
                .setCallBytes(limits.callBytes())
                .setMaxRequestBytes(limits.maxMessageBytes())
                .setMaxPieceBytes(Pieces.MAX_BYTES)
                .setMaxRows(Limits.MAX_ROWS)
                .setMaxColumns(Limits.MAX_COLUMNS)
                .setMaxThresholds(Limits.MAX_THRESHOLDS)
                .setMaxPoints(AnalysisSize.MOST_POINTS)
                .setCaller(Callers.IDENTITY.get());
        jobs.ifPresent(info::setJobs);
        Reply.run(observer, reply -> reply.send(info.build()));
    }

    private void analyze(AnalyzeRequest request, Consumer<AnalyzeResponse> events, Cancellation cancellation) {
        CheckedRequest checked = CheckedRequest.of(request, limits, workers.getAsInt(), cancellation, preview -> {});
        // A crash would leave no record of its end.
        Audit.OF_CALL.get().write("STARTED");
        AnalysisResult result = AnalysisMessages.write(run(checked, request.getDetails(), events), checked);
        if (request.getResultInPieces() && result.getSerializedSize() > ResultSize.MAX_BYTES) {
            ResultSize.inPieces(
                    result,
                    piece -> events.accept(
                            AnalyzeResponse.newBuilder().setResultPiece(piece).build()));
        } else {
            events.accept(AnalyzeResponse.newBuilder()
                    .setResult(ResultSize.whole(result))
                    .build());
        }
    }

    private Result run(CheckedRequest checked, boolean details, Consumer<AnalyzeResponse> events) {
        AnalysisOptions options = checked.options();
        OptionalDouble truncate =
                options.hasTruncate() ? OptionalDouble.of(options.getTruncate()) : OptionalDouble.empty();
        ProgressRelay progress = new ProgressRelay(events);
        // One failure cancels the calls that are under way.
        Context.CancellableContext calls = Context.current().withCancellation();
        Context before = calls.attach();
        try {
            return new Analysis(
                            checked.prepared(),
                            new RemoteNuisances(nuisance.whileWaiting(progress::waiting), options),
                            new RemoteTargeting(targeting.whileWaiting(progress::waiting), truncate),
                            checked.pace(),
                            new Workers(
                                    calls.fixedContextExecutor(HELPERS),
                                    checked.pace().workers(),
                                    calls::close),
                            progress,
                            details
                                    ? Optional.of(detail -> AnalysisMessages.pieces(
                                            detail,
                                            piece -> events.accept(AnalyzeResponse.newBuilder()
                                                    .setDetail(piece)
                                                    .build())))
                                    : Optional.empty())
                    .run();
        } finally {
            calls.detachAndCancel(before, null);
        }
    }
}
