package org.limen.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.limen.support.net.Credentials;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.Progress;
import org.limen.v1.Provenance;
import org.limen.v1.Roles;

/** These run with this artifact's own dependencies, and so without an engine. */
class LimenClientTest {
    private static final class Echo extends AnalysisServiceGrpc.AnalysisServiceImplBase {
        @Override
        public void analyze(AnalyzeRequest request, StreamObserver<AnalyzeResponse> observer) {
            observer.onNext(AnalyzeResponse.newBuilder()
                    .setProgress(Progress.newBuilder().setStage("echoing"))
                    .build());
            observer.onNext(AnalyzeResponse.newBuilder()
                    .setResult(AnalysisResult.newBuilder()
                            .setProvenance(Provenance.newBuilder().setRoles(request.getRoles())))
                    .build());
            observer.onCompleted();
        }
    }

    @Test
    void callsAServer() throws IOException {
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(new Echo())
                .build()
                .start();
        List<String> stages = new ArrayList<>();
        try (LimenClient client = LimenClient.remote("127.0.0.1:" + server.getPort(), Credentials.NONE)) {
            AnalysisResult result = client.analyze(
                    AnalyzeRequest.newBuilder()
                            .setRoles(Roles.newBuilder().setOutcome("Y"))
                            .build(),
                    progress -> stages.add(progress.getStage()));
            assertThat(result.getProvenance().getRoles().getOutcome()).isEqualTo("Y");
            assertThat(stages).containsExactly("echoing");
        } finally {
            server.shutdownNow();
        }
    }

    @Test
    void embeddingSaysWhichArtifactItNeeds() {
        assertThatThrownBy(() -> LimenClient.embedded(1)).hasMessageContaining("org.limen:limen-cli");
    }

    @Test
    void bringsNoServerOrLearnerAlong() {
        assertThat(System.getProperty("java.class.path"))
                .contains("grpc-stub")
                .doesNotContain("xgboost", "micronaut", "parquet");
    }
}
