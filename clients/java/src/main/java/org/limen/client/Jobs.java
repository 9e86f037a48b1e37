package org.limen.client;

import com.google.common.collect.Iterables;
import com.google.protobuf.ByteString;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.CancelJobRequest;
import org.limen.v1.DeleteJobRequest;
import org.limen.v1.GetJobRequest;
import org.limen.v1.GetJobResponse;
import org.limen.v1.GetJobResultInPiecesRequest;
import org.limen.v1.GetJobResultRequest;
import org.limen.v1.Job;
import org.limen.v1.JobServiceGrpc;
import org.limen.v1.JobState;
import org.limen.v1.ListJobsRequest;
import org.limen.v1.ListJobsResponse;
import org.limen.v1.Progress;
import org.limen.v1.SubmitJobRequest;
import org.limen.v1.SubmitJobResponse;
import org.limen.v1.WatchJobRequest;

/** A server's jobs. A failed call throws {@link StatusRuntimeException}. */
public final class Jobs {
    /** How long a server may be away before it has answered at all. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Channel channel;
    private final JobServiceGrpc.JobServiceBlockingStub stub;

    Jobs(Channel channel) {
        this.channel = channel;
        stub = JobServiceGrpc.newBlockingStub(channel);
    }

    public Job submit(AnalyzeRequest request) {
        return submit(request, "", ByteString.EMPTY);
    }

    /** Tries again while the server is busy or away, under {@code requestId} or, if that is empty, an id of its own. */
    public Job submit(AnalyzeRequest request, String requestId, ByteString attachment) {
        SubmitJobRequest first = SubmitJobRequest.newBuilder()
                .setRequestId(requestId.isEmpty() ? UUID.randomUUID().toString() : requestId)
                .setAttachment(attachment)
                .build();
        return retrying(() -> false, () -> {
            SubmitJobResponse.Builder answer = SubmitJobResponse.newBuilder();
            Upload.exchange(
                    JobServiceGrpc.newBlockingV2Stub(channel).submitJob(),
                    Iterables.concat(
                            List.of(first),
                            Iterables.transform(
                                    Upload.pieces(LimenClient.ofAnySize(request)),
                                    piece -> SubmitJobRequest.newBuilder()
                                            .setPiece(piece)
                                            .build())),
                    answer::mergeFrom);
            return answer.getJob();
        });
    }

    /** The job, and its attachment. */
    public GetJobResponse get(String id) {
        return retrying(
                () -> false,
                () -> stub.getJob(GetJobRequest.newBuilder().setId(id).build()));
    }

    /** All of the caller's jobs, newest first. */
    public List<Job> list() {
        return list(ListJobsRequest.getDefaultInstance());
    }

    /** For an operator: every caller's. */
    public List<Job> listAll() {
        return list(ListJobsRequest.newBuilder().setAllCallers(true).build());
    }

    private List<Job> list(ListJobsRequest request) {
        List<Job> jobs = new ArrayList<>();
        String token = "";
        do {
            ListJobsResponse page =
                    stub.listJobs(request.toBuilder().setPageToken(token).build());
            jobs.addAll(page.getJobsList());
            token = page.getNextPageToken();
        } while (!token.isEmpty());
        return jobs;
    }

    /** Waits for a job's result, or throws its error. Once the server has answered, no outage ends the wait. */
    public AnalysisResult await(String id, Consumer<Progress> onProgress) {
        AtomicBoolean answered = new AtomicBoolean();
        return retrying(answered::get, () -> {
            try {
                stub.watchJob(WatchJobRequest.newBuilder().setId(id).build()).forEachRemaining(event -> {
                    answered.set(true);
                    Progress progress = event.getJob().getProgress();
                    onProgress.accept(
                            event.getJob().getState() == JobState.JOB_STATE_QUEUED
                                            && progress.getStage().isEmpty()
                                    ? progress.toBuilder()
                                            .setStage("waiting for its turn")
                                            .build()
                                    : progress);
                });
            } catch (StatusRuntimeException e) {
                onProgress.accept(
                        Progress.newBuilder().setStage("waiting for the server").build());
                throw e;
            }
            return result(id);
        });
    }

    private AnalysisResult result(String id) {
        ResultPieces pieces = new ResultPieces();
        try {
            stub.getJobResultInPieces(
                            GetJobResultInPiecesRequest.newBuilder().setId(id).build())
                    .forEachRemaining(reply -> pieces.add(reply.getPiece()));
            return pieces.result();
        } catch (StatusRuntimeException e) {
            if (e.getStatus().getCode() != Status.Code.UNIMPLEMENTED) {
                throw e;
            }
            // A server of release 0.2.0.
            return stub.getJobResult(GetJobResultRequest.newBuilder().setId(id).build())
                    .getResult();
        }
    }

    public Job cancel(String id) {
        return stub.cancelJob(CancelJobRequest.newBuilder().setId(id).build()).getJob();
    }

    public void delete(String id) {
        var unused = stub.deleteJob(DeleteJobRequest.newBuilder().setId(id).build());
    }

    private <T> T retrying(BooleanSupplier endless, Supplier<T> call) {
        long start = System.nanoTime();
        while (true) {
            try {
                return call.get();
            } catch (StatusRuntimeException e) {
                if (!passes(e) || (!endless.getAsBoolean() && System.nanoTime() - start > PATIENCE.toNanos())) {
                    throw e;
                }
            }
            try {
                Thread.sleep(1_000);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw Status.CANCELLED
                        .withDescription("the thread was interrupted")
                        .asRuntimeException();
            }
            if (channel instanceof ManagedChannel managed) {
                managed.resetConnectBackoff();
            }
        }
    }

    /** A broken connection or a proxy's reset can show under several codes, but never with Limen's details. */
    private static boolean passes(StatusRuntimeException failure) {
        com.google.rpc.Status status = StatusProto.fromThrowable(failure);
        return !Context.current().isCancelled()
                && switch (failure.getStatus().getCode()) {
                    case UNAVAILABLE, DEADLINE_EXCEEDED -> true;
                    case INTERNAL, UNKNOWN, CANCELLED -> status == null || status.getDetailsCount() == 0;
                    default -> false;
                };
    }
}
