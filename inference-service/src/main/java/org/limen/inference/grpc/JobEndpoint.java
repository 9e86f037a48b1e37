package org.limen.inference.grpc;

import com.google.common.primitives.Longs;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.Timestamp;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.limen.core.message.InvalidInput;
import org.limen.inference.jobs.JobStore;
import org.limen.support.Audit;
import org.limen.support.Callers;
import org.limen.support.Errors;
import org.limen.support.Limits;
import org.limen.support.Pieces;
import org.limen.support.Reply;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.CancelJobRequest;
import org.limen.v1.CancelJobResponse;
import org.limen.v1.DeleteJobRequest;
import org.limen.v1.DeleteJobResponse;
import org.limen.v1.GetJobRequest;
import org.limen.v1.GetJobResponse;
import org.limen.v1.GetJobResultInPiecesRequest;
import org.limen.v1.GetJobResultInPiecesResponse;
import org.limen.v1.GetJobResultRequest;
import org.limen.v1.GetJobResultResponse;
import org.limen.v1.Job;
import org.limen.v1.JobServiceGrpc;
import org.limen.v1.JobState;
import org.limen.v1.ListJobsRequest;
import org.limen.v1.ListJobsResponse;
import org.limen.v1.Provenance;
import org.limen.v1.SubmitJobRequest;
import org.limen.v1.SubmitJobResponse;
import org.limen.v1.WatchJobRequest;
import org.limen.v1.WatchJobResponse;

/** Serves {@code limen.v1.JobService}. */
public final class JobEndpoint extends JobServiceGrpc.JobServiceImplBase {
    private static final int ATTACHMENT_BYTES = 1 << 20;
    private static final int USUAL_PAGE = 100;
    private static final int LARGEST_PAGE = 1_000;
    private static final Duration POLL = Duration.ofMillis(500);
    /** Proxies close a stream that says nothing for long. */
    private static final int POLLS_BETWEEN_MESSAGES = 20;

    private final Limits limits;
    private final Optional<JobStore> store;

    private final Supplier<Set<String>> operators;

    public JobEndpoint(Limits limits, Optional<JobStore> store, Supplier<Set<String>> operators) {
        this.operators = operators;
        this.limits = limits;
        this.store = store;
    }

    @Override
    public StreamObserver<SubmitJobRequest> submitJob(StreamObserver<SubmitJobResponse> observer) {
        return Pieces.answer(observer, SubmitJobRequest.getDefaultInstance(), (request, reply) -> {
            JobStore jobs = store();
            if (!request.getRequestId().matches("[ -~]{0,128}")) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "request_id",
                        "it may have up to 128 printable ASCII characters");
            }
            if (request.getPiece().getDetails()) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "details",
                        "a job keeps nothing about single rows once it ends; run the analysis directly");
            }
            InvalidInput.requireAtMost("attachment", request.getAttachment().size(), ATTACHMENT_BYTES, "bytes");
            AnalyzeRequest whole = Pieces.joined(request.getPiece());
            Provenance provenance =
                    CheckedRequest.of(whole, limits, 1, reply, preview -> {}).provenance();
            reply.send(SubmitJobResponse.newBuilder()
                    .setJob(audited(jobs.submit(
                            caller(),
                            new JobStore.Submission(
                                    request.getRequestId(),
                                    whole.toBuilder().clearResultInPieces().build(),
                                    provenance,
                                    request.getAttachment()))))
                    .build());
        });
    }

    @Override
    public void getJob(GetJobRequest request, StreamObserver<GetJobResponse> observer) {
        Reply.run(
                observer,
                reply -> reply.send(GetJobResponse.newBuilder()
                        .setJob(own(request.getId()))
                        .setAttachment(store().attachment(caller(), request.getId()))
                        .build()));
    }

    @Override
    public void getJobResult(GetJobResultRequest request, StreamObserver<GetJobResultResponse> observer) {
        Reply.run(
                observer,
                reply -> reply.send(GetJobResultResponse.newBuilder()
                        .setResult(ResultSize.whole(result(request.getId())))
                        .build()));
    }

    @Override
    public void getJobResultInPieces(
            GetJobResultInPiecesRequest request, StreamObserver<GetJobResultInPiecesResponse> observer) {
        Reply.run(
                observer,
                reply -> ResultSize.inPieces(
                        result(request.getId()),
                        piece -> reply.send(GetJobResultInPiecesResponse.newBuilder()
                                .setPiece(piece)
                                .build())));
    }

    @Override
    public void listJobs(ListJobsRequest request, StreamObserver<ListJobsResponse> observer) {
        Reply.run(observer, reply -> {
            int size = request.getPageSize() == 0
                    ? USUAL_PAGE
                    : (int) Math.min(LARGEST_PAGE, Integer.toUnsignedLong(request.getPageSize()));
            Long before = request.getPageToken().isEmpty()
                    ? Long.valueOf(Long.MAX_VALUE)
                    : Longs.tryParse(request.getPageToken(), 36);
            if (before == null) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE, "page_token", "it is not one that a page gave");
            }
            Audit.OF_CALL.get().with("scope", request.getAllCallers() ? "all callers" : "");
            if (request.getAllCallers() && !access().toAll()) {
                throw Errors.of(
                        Status.Code.PERMISSION_DENIED,
                        "NOT_AN_OPERATOR",
                        "only an operator may list the jobs of others");
            }
            List<Job> jobs = store().list(new JobStore.Access(caller(), request.getAllCallers()), before, size + 1);
            ListJobsResponse.Builder page =
                    ListJobsResponse.newBuilder().addAllJobs(jobs.subList(0, Math.min(size, jobs.size())));
            if (jobs.size() > size) {
                Timestamp last = jobs.get(size - 1).getCreateTime();
                page.setNextPageToken(Long.toString(
                        Instant.ofEpochSecond(last.getSeconds(), last.getNanos())
                                .toEpochMilli(),
                        36));
            }
            reply.send(page.build());
        });
    }

    @Override
    public void watchJob(WatchJobRequest request, StreamObserver<WatchJobResponse> observer) {
        Reply.run(observer, reply -> {
            Job sent = Job.getDefaultInstance();
            for (int poll = 0; !sent.getDone(); poll++) {
                Uninterruptibles.sleepUninterruptibly(poll == 0 ? Duration.ZERO : POLL);
                reply.check();
                Job job = own(request.getId());
                if (!job.equals(sent) || poll % POLLS_BETWEEN_MESSAGES == 0) {
                    reply.send(WatchJobResponse.newBuilder().setJob(job).build());
                    sent = job;
                }
            }
        });
    }

    @Override
    public void cancelJob(CancelJobRequest request, StreamObserver<CancelJobResponse> observer) {
        Reply.run(
                observer,
                reply -> reply.send(CancelJobResponse.newBuilder()
                        .setJob(audited(store().cancel(access(), sought(request.getId()))))
                        .build()));
    }

    @Override
    public void deleteJob(DeleteJobRequest request, StreamObserver<DeleteJobResponse> observer) {
        Reply.run(observer, reply -> {
            Audit.OF_CALL.get().about(store().delete(access(), sought(request.getId())));
            reply.send(DeleteJobResponse.getDefaultInstance());
        });
    }

    private AnalysisResult result(String id) {
        Job job = own(id);
        if (job.hasError()) {
            // The job will not be tried again, so its error must not invite a retry.
            Status.Code code = Status.fromCodeValue(job.getError().getCode()).getCode();
            throw Errors.of(
                    code == Status.Code.UNAVAILABLE ? Status.Code.ABORTED : code,
                    job.getError().getReason(),
                    job.getError().getMessage());
        }
        if (job.getState() != JobState.JOB_STATE_SUCCEEDED) {
            throw job.getDone()
                    ? Errors.of(
                            Status.Code.FAILED_PRECONDITION,
                            "JOB_CANCELLED",
                            "the job was cancelled, and has no result")
                    : Errors.of(Status.Code.FAILED_PRECONDITION, "JOB_NOT_DONE", "the job has not ended yet");
        }
        return store().result(caller(), id);
    }

    private JobStore store() {
        return store.orElseThrow(() -> Errors.of(
                Status.Code.FAILED_PRECONDITION,
                "NO_JOB_STORE",
                "this server keeps no jobs; start it with --job-store"));
    }

    private Job own(String id) {
        return audited(store().get(caller(), sought(id)));
    }

    private JobStore.Access access() {
        return new JobStore.Access(caller(), operators.get().contains(caller()));
    }

    /** Records which job was asked for, even if it is refused. Text that is no id could be anything, and is left out. */
    private static String sought(String id) {
        Audit.OF_CALL.get().with("job", id.matches("[0-9a-f-]{36}") ? id : "");
        return id;
    }

    private static Job audited(Job job) {
        Audit.OF_CALL.get().about(job);
        return job;
    }

    private static String caller() {
        return Callers.IDENTITY.get();
    }
}
