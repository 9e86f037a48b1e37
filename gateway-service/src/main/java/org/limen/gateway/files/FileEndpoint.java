package org.limen.gateway.files;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Consumer;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.work.Cancellation;
import org.limen.files.format.Allowance;
import org.limen.report.ResultFiles;
import org.limen.runner.Arguments;
import org.limen.runner.Failures;
import org.limen.runner.FileAnalysis;
import org.limen.runner.FilePieces;
import org.limen.runner.Finished;
import org.limen.runner.JoinWord;
import org.limen.runner.Spelling;
import org.limen.runner.Styles;
import org.limen.runner.command.PackageCommands;
import org.limen.support.Audit;
import org.limen.support.Errors;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Pieces;
import org.limen.support.Reply;
import org.limen.support.SafeParser;
import org.limen.support.Version;
import org.limen.v1.AnalyzeFilesRequest;
import org.limen.v1.AnalyzeFilesResponse;
import org.limen.v1.CancelFileJobRequest;
import org.limen.v1.CancelFileJobResponse;
import org.limen.v1.CollectFileJobRequest;
import org.limen.v1.CollectFileJobResponse;
import org.limen.v1.DeleteFileJobRequest;
import org.limen.v1.DeleteFileJobResponse;
import org.limen.v1.DrawResultRequest;
import org.limen.v1.DrawResultResponse;
import org.limen.v1.Failure;
import org.limen.v1.FileServiceGrpc;
import org.limen.v1.GetFileJobRequest;
import org.limen.v1.GetFileJobResponse;
import org.limen.v1.GetGatewayInfoRequest;
import org.limen.v1.GetGatewayInfoResponse;
import org.limen.v1.GetJobRequest;
import org.limen.v1.InspectFilesRequest;
import org.limen.v1.InspectFilesResponse;
import org.limen.v1.Job;
import org.limen.v1.ListFileJobsRequest;
import org.limen.v1.ListFileJobsResponse;
import org.limen.v1.ResultFile;
import org.limen.v1.RunPackageAnalysisRequest;
import org.limen.v1.RunPackageAnalysisResponse;
import org.limen.v1.RunPackageCommandRequest;
import org.limen.v1.RunPackageCommandResponse;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;
import org.limen.v1.SubmitFilesRequest;
import org.limen.v1.SubmitFilesResponse;
import org.limen.v1.Upload;
import org.limen.v1.ValidateFilesRequest;
import org.limen.v1.ValidateFilesResponse;
import org.limen.v1.ValidateResponse;
import org.limen.v1.WatchFileJobRequest;
import org.limen.v1.WatchFileJobResponse;
import org.limen.v1.WatchJobRequest;

/** Serves {@code limen.v1.FileService}. */
public final class FileEndpoint extends FileServiceGrpc.FileServiceImplBase {
    private static final String UPLOADED = "limen.uploaded.bytes";
    private static final String ANALYZE = "analyze";

    private final Limits limits;
    private final FrontDoor frontDoor;
    private final Meters meters;

    public FileEndpoint(Limits limits, FrontDoor frontDoor, Meters meters) {
        this.limits = limits;
        this.frontDoor = frontDoor;
        this.meters = meters;
        meters.count(UPLOADED, 0);
    }

    @Override
    public StreamObserver<AnalyzeFilesRequest> analyzeFiles(StreamObserver<AnalyzeFilesResponse> observer) {
        return merged(observer, AnalyzeFilesRequest.getDefaultInstance(), (request, reply) -> {
            Delivery delivery = new Delivery(
                    request.getOutputs(),
                    event -> reply.send(
                            AnalyzeFilesResponse.newBuilder().setEvent(event).build()));
            FileAnalysis analysis = read(uploads(request.getUpload(), reply), request.getUpload());
            delivery.send(Finished.of(
                    analysis.run(frontDoor.client(), delivery::progress, Optional.empty()), analysis.arguments()));
        });
    }

    @Override
    public StreamObserver<ValidateFilesRequest> validateFiles(StreamObserver<ValidateFilesResponse> observer) {
        return merged(observer, ValidateFilesRequest.getDefaultInstance(), (request, reply) -> {
            FileAnalysis analysis = read(uploads(request.getUpload(), reply), request.getUpload());
            ValidateResponse check = analysis.validate(frontDoor.client());
            reply.send(ValidateFilesResponse.newBuilder()
                    .setCheck(check)
                    .addAllSummary(analysis.summary(check))
                    .build());
        });
    }

    @Override
    public StreamObserver<InspectFilesRequest> inspectFiles(StreamObserver<InspectFilesResponse> observer) {
        return merged(observer, InspectFilesRequest.getDefaultInstance(), (request, reply) -> {
            Uploads uploads = uploads(request.getUpload(), reply);
            if (uploads.names().isEmpty()) {
                throw InvalidInput.of(InvalidInput.Reason.MISSING_FIELD, "no file was sent");
            }
            Arguments plan = uploads.resolved(uploads.plan(request.getUpload()));
            InspectFilesResponse.Builder answer =
                    InspectFilesResponse.newBuilder().addAllPlan(Descriptions.plan(plan));
            for (String name : uploads.names()) {
                try {
                    answer.addFiles(Descriptions.file(
                            name,
                            uploads.source(new JoinWord("", name), Optional.empty()),
                            plan.plan().getReading()));
                } catch (InvalidInput fault) {
                    throw uploads.names().size() == 1 ? fault : fault.prefixed("in " + Text.quote(name) + ", ");
                }
            }
            reply.send(answer.build());
        });
    }

    @Override
    public StreamObserver<DrawResultRequest> drawResult(StreamObserver<DrawResultResponse> observer) {
        return merged(observer, DrawResultRequest.getDefaultInstance(), (request, reply) -> {
            Delivery delivery = new Delivery(
                    request.getOutputs(),
                    event -> reply.send(
                            DrawResultResponse.newBuilder().setEvent(event).build()));
            Uploads uploads = uploads(request.getUpload(), reply);
            if (uploads.names().size() != 1) {
                throw InvalidInput.of(InvalidInput.Reason.MISSING_FIELD, "send one file, a result.json");
            }
            String name = uploads.names().iterator().next();
            ResultFile file = Styles.apply(
                            uploads.plan(request.getUpload()).plan().getStyle(), uploads.result(name).toBuilder())
                    .build();
            try {
                delivery.send(new Finished(file, Optional.empty(), ""));
            } catch (IllegalArgumentException | IndexOutOfBoundsException | NoSuchElementException e) {
                // Its parts disagree in a way that no analysis leaves them.
                throw ResultFiles.damaged(name);
            }
        });
    }

    @Override
    public StreamObserver<SubmitFilesRequest> submitFiles(StreamObserver<SubmitFilesResponse> observer) {
        return merged(observer, SubmitFilesRequest.getDefaultInstance(), (request, reply) -> {
            Uploads uploads = uploads(request.getUpload(), reply);
            FileAnalysis analysis = read(uploads, request.getUpload());
            Job job =
                    analysis.submit(frontDoor.client(), new CallWorkspace(uploads, frontDoor), request.getRequestId());
            reply.send(SubmitFilesResponse.newBuilder()
                    .setJob(audited(job))
                    .addAllNotices(analysis.notices())
                    .build());
        });
    }

    @Override
    public void collectFileJob(CollectFileJobRequest request, StreamObserver<CollectFileJobResponse> observer) {
        answer(observer, request, (asked, reply) -> {
            Delivery delivery = new Delivery(
                    asked.getOutputs(),
                    event -> reply.send(
                            CollectFileJobResponse.newBuilder().setEvent(event).build()));
            LimenClient client = frontDoor.client();
            Finished.requireDone(client, asked.getId(), progress -> {});
            delivery.send(Finished.job(client, asked.getId(), Spelling.KEYS, progress -> {}));
        });
    }

    @Override
    public void getFileJob(GetFileJobRequest request, StreamObserver<GetFileJobResponse> observer) {
        answer(
                observer,
                request,
                (asked, reply) -> reply.send(GetFileJobResponse.newBuilder()
                        .setJob(audited(frontDoor
                                .jobs()
                                .getJob(GetJobRequest.newBuilder()
                                        .setId(asked.getId())
                                        .build())
                                .getJob()))
                        .build()));
    }

    @Override
    public void watchFileJob(WatchFileJobRequest request, StreamObserver<WatchFileJobResponse> observer) {
        answer(
                observer,
                request,
                (asked, reply) -> frontDoor
                        .jobs()
                        .watchJob(WatchJobRequest.newBuilder()
                                .setId(asked.getId())
                                .build())
                        .forEachRemaining(event -> reply.send(WatchFileJobResponse.newBuilder()
                                .setJob(audited(event.getJob()))
                                .build())));
    }

    @Override
    public void listFileJobs(ListFileJobsRequest request, StreamObserver<ListFileJobsResponse> observer) {
        answer(
                observer,
                request,
                (asked, reply) -> reply.send(ListFileJobsResponse.newBuilder()
                        .setPage(frontDoor.jobs().listJobs(asked.getPage()))
                        .build()));
    }

    @Override
    public void cancelFileJob(CancelFileJobRequest request, StreamObserver<CancelFileJobResponse> observer) {
        answer(
                observer,
                request,
                (asked, reply) -> reply.send(CancelFileJobResponse.newBuilder()
                        .setJob(audited(frontDoor.client().jobs().cancel(asked.getId())))
                        .build()));
    }

    @Override
    public void deleteFileJob(DeleteFileJobRequest request, StreamObserver<DeleteFileJobResponse> observer) {
        answer(observer, request, (asked, reply) -> {
            frontDoor.client().jobs().delete(asked.getId());
            reply.send(DeleteFileJobResponse.getDefaultInstance());
        });
    }

    @Override
    public void getGatewayInfo(GetGatewayInfoRequest request, StreamObserver<GetGatewayInfoResponse> observer) {
        answer(
                observer,
                request,
                (asked, reply) -> reply.send(GetGatewayInfoResponse.newBuilder()
                        .setVersion(Version.NUMBER)
                        .setMaxUploadBytes(limits.maxUploadBytes())
                        .setMaxUnpackedBytes(Allowance.mostUnpacked(limits))
                        .setCallBytes(limits.callBytes())
                        .setMaxReadingSeconds((int) Allowance.UPLOAD_TIME.toSeconds())
                        .setFrontDoor(frontDoor.client().serverInfo())
                        .addAllOptions(Descriptions.options())
                        .build()));
    }

    @Override
    public StreamObserver<RunPackageAnalysisRequest> runPackageAnalysis(
            StreamObserver<RunPackageAnalysisResponse> observer) {
        return merged(
                observer,
                RunPackageAnalysisRequest.getDefaultInstance(),
                (request, reply) -> runPackage(
                        ByteString.copyFrom(request.getPiecesList()),
                        true,
                        reply,
                        event -> reply.send(RunPackageAnalysisResponse.newBuilder()
                                .setEvent(event)
                                .build())));
    }

    @Override
    public StreamObserver<RunPackageCommandRequest> runPackageCommand(
            StreamObserver<RunPackageCommandResponse> observer) {
        return merged(
                observer,
                RunPackageCommandRequest.getDefaultInstance(),
                (request, reply) -> runPackage(
                        ByteString.copyFrom(request.getPiecesList()),
                        false,
                        reply,
                        event -> reply.send(RunPackageCommandResponse.newBuilder()
                                .setEvent(event)
                                .build())));
    }

    private void runPackage(ByteString bytes, boolean mayAnalyze, Cancellation call, Consumer<RunResponse> events) {
        RunRequest request;
        try {
            request = SafeParser.parse(bytes, RunRequest.getDefaultInstance(), limits);
        } catch (IOException e) {
            throw InvalidInput.of(InvalidInput.Reason.MALFORMED_MESSAGE, "the request is not a RunRequest");
        }
        if (request.getCommand().equals(ANALYZE) && !mayAnalyze) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE, "command", "an analysis goes to RunPackageAnalysis");
        }
        meters.count(UPLOADED, bytes.size());
        Uploads uploads = new Uploads(request.getFilesList(), bytes.size(), limits, call);
        Optional<Throwable> failure = PackageCommands.answer(
                new CallWorkspace(uploads, frontDoor, FilePieces.joined(request.getPresentList()), events),
                request,
                events);
        if (failure.isPresent()) {
            throw status(failure.get());
        }
    }

    private Uploads uploads(Upload upload, Cancellation call) {
        Uploads uploads = new Uploads(upload.getFilesList(), 0, limits, call);
        meters.count(UPLOADED, (double) uploads.bytes());
        return uploads;
    }

    private static FileAnalysis read(Uploads uploads, Upload upload) {
        return FileAnalysis.read(
                uploads.whole(uploads.plan(upload)), word -> uploads.source(word, Optional.empty()), Spelling.KEYS, "");
    }

    private static Job audited(Job job) {
        Audit.OF_CALL.get().about(job);
        return job;
    }

    private interface Work<Q, R extends Message> {
        void run(Q request, Reply<R> reply) throws IOException;

        default void runOrRefuse(Q request, Reply<R> reply) {
            try {
                run(request, reply);
            } catch (IOException | RuntimeException | StackOverflowError e) {
                throw status(e);
            }
        }
    }

    private static <Q extends Message, R extends Message> StreamObserver<Q> merged(
            StreamObserver<R> observer, Q empty, Work<Q, R> work) {
        return Pieces.answer(observer, empty, work::runOrRefuse);
    }

    private static <Q, R extends Message> void answer(StreamObserver<R> observer, Q request, Work<Q, R> work) {
        Reply.run(observer, reply -> work.runOrRefuse(request, reply));
    }

    /** In a plan file's terms. */
    private static StatusRuntimeException status(Throwable thrown) {
        Throwable cause = FrontDoor.explained(thrown);
        Failure failure = Failures.of(cause, Spelling.KEYS);
        return Errors.reworded(
                Failures.status(cause),
                failure.getMessage(),
                failure.getOption().isEmpty()
                        ? Map.of()
                        : Map.of("option", failure.getOption().replace('_', '-')));
    }
}
