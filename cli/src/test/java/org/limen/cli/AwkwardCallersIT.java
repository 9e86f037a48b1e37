package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;

/** One real server, and callers who stall, run out of time, compress or stay. */
class AwkwardCallersIT {
    private static final AnalyzeRequest SMALL = request(500, AnalysisOptions.newBuilder());
    /** Left alone, it would run for hours. */
    private static final AnalyzeRequest ENDLESS =
            request(20_000, AnalysisOptions.newBuilder().setRepeats(50).setFolds(20));

    @TempDir
    Path folder;

    private static AnalyzeRequest request(int rows, AnalysisOptions.Builder options) {
        return new SimulationStudy(Designs.named("missingness", 0), rows, options.build()).request(0);
    }

    private static AnalysisServiceGrpc.AnalysisServiceBlockingStub stub(Remote remote) {
        return AnalysisServiceGrpc.newBlockingStub(remote.channel());
    }

    private static Status.Code end(Iterator<?> replies) {
        return catchThrowableOfType(StatusRuntimeException.class, () -> replies.forEachRemaining(reply -> {}))
                .getStatus()
                .getCode();
    }

    @Test
    void stalledCallersGiveWayAndEachEndingIsCountedAsWhatItIs() throws Exception {
        try (Programs programs = new Programs(folder);
                ServerSocket collector = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Programs.Started server = programs.serve(
                    "--concurrent-calls=1", "--otlp-endpoint=http://127.0.0.1:" + collector.getLocalPort());
            try (Remote remote = Remote.connect(server.address(), Credentials.NONE);
                    LimenClient other = LimenClient.remote(server.address(), Credentials.NONE)) {
                assertThat(server.get("/prometheus").body())
                        .containsPattern("limen_failures_total.*Analyze.*PEER_UNAVAILABLE.* 0");

                Iterator<AnalyzeResponse> unread = stub(remote)
                        .analyze(request(
                                        100_000,
                                        AnalysisOptions.newBuilder()
                                                .setFolds(1)
                                                .setLearner(LearnerOptions.newBuilder()
                                                        .setLearner(Learner.LEARNER_MEAN)))
                                .toBuilder()
                                .setDetails(true)
                                .build());
                unread.next();
                assertThat(other.analyze(SMALL).getCurvesCount()).isEqualTo(2);
                assertThatThrownBy(() -> unread.forEachRemaining(reply -> {})).hasMessageContaining("stopped reading");

                // As a stream, the call sends its headers without waiting for a message.
                ClientCall<AnalyzeRequest, AnalyzeResponse> silent = remote.channel()
                        .newCall(
                                AnalysisServiceGrpc.getAnalyzeMethod().toBuilder()
                                        .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                                        .build(),
                                CallOptions.DEFAULT);
                silent.start(new ClientCall.Listener<>() {}, new Metadata());
                Programs.eventually(() -> server.metric("limen_calls_active.*inference") == 1);
                assertThat(other.analyze(SMALL).getCurvesCount()).isEqualTo(2);

                String expired = "limen_calls_seconds_count.*Analyze.*DEADLINE_EXCEEDED";
                double stalled = server.metric(expired);
                assertThat(end(stub(remote)
                                .withDeadlineAfter(2, TimeUnit.SECONDS)
                                .analyze(ENDLESS)))
                        .isEqualTo(Status.Code.DEADLINE_EXCEEDED);
                Programs.eventually(() -> server.metric(expired) == stalled + 1);
                assertThat(server.metric("limen_calls_seconds_count.*Analyze.*CANCELLED"))
                        .isZero();

                AnalyzeRequest.Builder bomb = SMALL.toBuilder();
                bomb.getRolesBuilder().setOutcome("y".repeat(80 << 20));
                assertThat(end(stub(remote).withCompression("gzip").analyze(bomb.build())))
                        .isEqualTo(Status.Code.RESOURCE_EXHAUSTED);

                // The collector has never answered.
                Programs.eventually(() -> server.metric("limen_spans_lost_total") > 0
                        && server.logged().contains("traces cannot be exported"));
            }
        }
    }

    @Test
    void aDrainEndsWatchesAtOnceAndItsLastCallsAsUnavailable() throws Exception {
        try (Programs programs = new Programs(folder)) {
            Programs.Started server = programs.serve("--drain-seconds=5");
            try (Remote remote = Remote.connect(server.address(), Credentials.NONE)) {
                Iterator<HealthCheckResponse> watch =
                        HealthGrpc.newBlockingStub(remote.channel()).watch(HealthCheckRequest.getDefaultInstance());
                watch.next();
                Iterator<AnalyzeResponse> analysis = stub(remote).analyze(ENDLESS);
                analysis.next();
                server.process().destroy();
                assertThat(watch.next().getStatus()).isEqualTo(HealthCheckResponse.ServingStatus.NOT_SERVING);
                assertThat(end(watch)).isEqualTo(Status.Code.UNAVAILABLE);
                assertThat(server.metric("limen_calls_running.*inference")).isEqualTo(1);
                assertThatThrownBy(() -> analysis.forEachRemaining(reply -> {}))
                        .hasMessage("UNAVAILABLE: the server is stopping; call again");
            }
        }
    }
}
