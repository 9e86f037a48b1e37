package org.limen.inference.jobs;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.io.InputStream;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.limen.client.ResultPieces;
import org.limen.core.message.Text;
import org.limen.support.Errors;
import org.limen.support.Meters;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.JobError;
import org.limen.v1.Progress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sees one attempt through, as a call to this server's own front door, where it takes a slot like any other. */
final class JobRun {
    private static final Logger LOG = LoggerFactory.getLogger("limen.jobs");
    private static final int MOST_LOSSES = 5;
    /** How long a job is tried again while its peers are away. */
    private static final Duration PATIENCE = Duration.ofDays(1);

    private static final MethodDescriptor<ByteString, AnalyzeResponse> ANALYZE =
            AnalysisServiceGrpc.getAnalyzeMethod().toBuilder(
                            new Verbatim(),
                            AnalysisServiceGrpc.getAnalyzeMethod().getResponseMarshaller())
                    .build();

    /** Serialized messages merge when they are joined, so this sets the field in a stored request without parsing it. */
    private static final ByteString IN_PIECES =
            AnalyzeRequest.newBuilder().setResultInPieces(true).build().toByteString();

    private final Attempt attempt;
    private final Meters meters;
    private final BooleanSupplier stopping;
    private final Context.CancellableContext call = Context.ROOT.withCancellation();
    private final Stopwatch running = Stopwatch.createStarted();
    private volatile boolean overTime;
    private volatile Progress progress =
            Progress.newBuilder().setStage("starting").build();

    JobRun(Attempt attempt, Meters meters, BooleanSupplier stopping) {
        this.attempt = attempt;
        this.meters = meters;
        this.stopping = stopping;
    }

    /** Returns false if the job must be tried again. */
    boolean run(Channel frontDoor, ScheduledExecutorService clock) {
        if (attempt.losses() >= MOST_LOSSES) {
            return fail(Errors.of(
                    Status.Code.ABORTED,
                    "JOB_KEEPS_FAILING",
                    "a replica died under the job " + MOST_LOSSES
                            + " times; it may need more memory than the replicas have"));
        }
        attempt.audit().write("STARTED");
        Future<?> ticking = clock.scheduleWithFixedDelay(this::tick, 500, 500, TimeUnit.MILLISECONDS);
        AnalysisResult result;
        try {
            result = analyze(frontDoor);
        } catch (StatusRuntimeException e) {
            ticking.cancel(false);
            return after(e);
        } finally {
            ticking.cancel(false);
            call.close();
        }
        return ended(persist(() -> attempt.succeed(result)), "SUCCEEDED", "OK");
    }

    private AnalysisResult analyze(Channel frontDoor) {
        Context outer = call.attach();
        try {
            Iterator<AnalyzeResponse> events = ClientCalls.blockingServerStreamingCall(
                    frontDoor, ANALYZE, CallOptions.DEFAULT, attempt.input().concat(IN_PIECES));
            ResultPieces result = new ResultPieces();
            while (events.hasNext()) {
                AnalyzeResponse event = events.next();
                progress = event.hasProgress() ? event.getProgress() : progress;
                result.add(event);
            }
            return result.result();
        } finally {
            call.detach(outer);
        }
    }

    private void tick() {
        int most = attempt.store().limits().getMaxRunSeconds();
        overTime = most > 0 && running.elapsed().toSeconds() >= most;
        try {
            if (!call.isCancelled() && (overTime || stopping.getAsBoolean() || !attempt.report(progress))) {
                call.close();
            }
        } catch (StatusRuntimeException storeAway) {
            // The work goes on, and its result will wait for the store.
        }
    }

    private boolean after(StatusRuntimeException failure) {
        if (overTime) {
            return fail(Errors.of(
                    Status.Code.RESOURCE_EXHAUSTED,
                    "JOB_TOO_LONG",
                    "the job ran for " + Text.count(attempt.store().limits().getMaxRunSeconds(), "second")
                            + ", which is this server's limit; split it, or ask for less"));
        }
        String reason = Errors.info(failure).getReason();
        Status.Code code = failure.getStatus().getCode();
        boolean passing =
                (code == Status.Code.UNAVAILABLE || code == Status.Code.UNAUTHENTICATED || reason.endsWith("_STALLED"))
                        && (!reason.startsWith("PEER_")
                                || System.currentTimeMillis() - attempt.createdMillis() < PATIENCE.toMillis());
        if (!call.isCancelled() && !passing) {
            return fail(failure);
        }
        // A peer that vanishes in mid-work may have been killed by it.
        boolean lost = reason.equals("PEER_UNAVAILABLE") && progress.getFraction() > 0;
        persist(() -> attempt.release(
                call.isCancelled()
                        ? ""
                        : "to be tried again: " + failure.getStatus().getDescription(),
                lost));
        return false;
    }

    private boolean fail(StatusRuntimeException failure) {
        JobError error = JobError.newBuilder()
                .setCode(failure.getStatus().getCode().value())
                .setReason(Errors.info(failure).getReason())
                .setMessage(String.valueOf(failure.getStatus().getDescription()))
                .build();
        return ended(persist(() -> attempt.fail(error)), "FAILED", error.getReason());
    }

    /** If another has ended the job, the next start finds that out. */
    private boolean ended(boolean here, String state, String outcome) {
        if (here) {
            attempt.audit().write(outcome);
            meters.count("limen.jobs.ended", 1, "state", state);
            LOG.info("job {} ended as {} in attempt {}", attempt.job(), state, attempt.number());
        }
        return here;
    }

    /** The stored request goes as it is, and is parsed only once it has a slot. */
    private static final class Verbatim implements MethodDescriptor.Marshaller<ByteString> {
        @Override
        public InputStream stream(ByteString request) {
            return request.newInput();
        }

        @Override
        public ByteString parse(InputStream stream) {
            throw new UnsupportedOperationException("a client parses no request");
        }
    }

    /** Waits for the store, for as long as this server runs. */
    private boolean persist(BooleanSupplier write) {
        while (true) {
            try {
                return write.getAsBoolean();
            } catch (StatusRuntimeException storeAway) {
                if (stopping.getAsBoolean()) {
                    return false;
                }
                Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
            }
        }
    }
}
