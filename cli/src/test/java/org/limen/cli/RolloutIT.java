package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Progress;

/** Three processes under mutual TLS, through what a rollout and a rotation of every credential do to them. */
class RolloutIT {
    private static final long AWAY_SECONDS = 35;

    @TempDir
    Path folder;

    /** A self-signed certificate with a key in OpenSSL's older form, as cert-manager writes it. */
    private Path secret(Programs programs, String name, String token, String... keyOptions) throws Exception {
        Path secret = Files.createDirectories(folder.resolve(name));
        String openssl = Programs.tool("openssl");
        Path key = secret.resolve("pkcs8.key");
        programs.run(
                        Map.of(),
                        Stream.concat(
                                        Stream.of(
                                                openssl,
                                                "req",
                                                "-x509",
                                                "-nodes",
                                                "-subj",
                                                "/CN=" + name,
                                                "-addext",
                                                "subjectAltName=DNS:limen",
                                                "-keyout",
                                                key,
                                                "-out",
                                                secret.resolve("tls.crt"),
                                                "-newkey"),
                                        Arrays.stream(keyOptions))
                                .toArray())
                .succeeded();
        programs.run(Map.of(), openssl, "pkey", "-traditional", "-in", key, "-out", secret.resolve("tls.key"))
                .succeeded();
        assertThat(secret.resolve("tls.key")).content().containsPattern("BEGIN (RSA|EC) PRIVATE KEY");
        Files.writeString(secret.resolve("token"), token);
        return secret;
    }

    /** The kubelet swaps one link, so a Secret's files change together. */
    private Path mount(Path secret) throws IOException {
        return Files.move(
                Files.createSymbolicLink(folder.resolve("next"), secret),
                folder.resolve("mounted"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private static Programs.Started service(Programs programs, Path secret, String name, String... more)
            throws IOException {
        return programs.service(
                name,
                Stream.concat(
                                Stream.of(
                                        "--mutual-tls",
                                        "--tls-server-name=limen",
                                        "--tls-certificate=" + secret.resolve("tls.crt"),
                                        "--tls-trust=" + secret.resolve("tls.crt"),
                                        "--tls-key=" + secret.resolve("tls.key"),
                                        "--token-file=" + secret.resolve("token")),
                                Arrays.stream(more))
                        .toArray(String[]::new));
    }

    private static LimenClient client(Programs.Started front, Path tls, String token, String name) throws Exception {
        return LimenClient.remote(
                front.address(),
                new Credentials(
                        List.of(token),
                        true,
                        tls.resolve("tls.crt"),
                        tls.resolve("tls.crt"),
                        tls.resolve("tls.key"),
                        name));
    }

    @Test
    void anAnalysisOutlastsItsOnlyNuisanceReplicaAndEveryCredential() throws Exception {
        AnalyzeRequest request = new SimulationStudy(
                        Designs.named("missingness", 0),
                        2000,
                        AnalysisOptions.newBuilder().setRepeats(3).build())
                .request(0);
        try (Programs programs = new Programs(folder);
                LimenClient embedded = LimenClient.embedded(2)) {
            Path before = secret(programs, "before", "old-token", "rsa:2048");
            Path after = secret(programs, "after", "new-token", "ec", "-pkeyopt", "ec_paramgen_curve:P-256");
            Path mounted = mount(before);
            Programs.Started nuisance = service(programs, mounted, "nuisance");
            Programs.Started targeting = service(programs, mounted, "targeting");
            Programs.Started front = service(
                    programs,
                    mounted,
                    "inference",
                    "--nuisance-address=" + nuisance.address(),
                    "--targeting-address=" + targeting.address());
            List<Progress> progress = new CopyOnWriteArrayList<>();
            AnalysisResult expected;
            try (LimenClient client = client(front, before, "old-token", "limen")) {
                CompletableFuture<AnalysisResult> result =
                        CompletableFuture.supplyAsync(() -> client.analyze(request, progress::add));
                Programs.eventually(() -> targeting.metric("limen_calls_seconds_count.*OK") > 0);
                nuisance.process().destroyForcibly().waitFor();
                long gone = System.nanoTime();
                mount(after);
                expected = embedded.analyze(request);
                TimeUnit.NANOSECONDS.sleep(TimeUnit.SECONDS.toNanos(AWAY_SECONDS) - (System.nanoTime() - gone));
                service(
                        programs,
                        mounted,
                        "nuisance",
                        "--port=" + nuisance.listening().group(2));
                assertThat(result.get()).isEqualTo(expected);
            }
            assertThat(progress).extracting(Progress::getStage).contains("waiting for the nuisance service");
            assertThat(progress).extracting(Progress::getFraction).isSorted();

            AnalyzeRequest empty = AnalyzeRequest.getDefaultInstance();
            try (LimenClient renewed = client(front, after, "new-token", "limen");
                    LimenClient oldToken = client(front, after, "old-token", "limen");
                    LimenClient oldCertificate = client(front, before, "new-token", "limen");
                    LimenClient otherName = client(front, after, "new-token", "other")) {
                assertThatThrownBy(() -> renewed.analyze(empty)).hasMessageStartingWith("INVALID_ARGUMENT");
                assertThatThrownBy(() -> oldToken.analyze(empty)).hasMessageStartingWith("UNAUTHENTICATED");
                assertThatThrownBy(() -> oldCertificate.analyze(empty)).hasMessageStartingWith("UNAVAILABLE");
                assertThatThrownBy(() -> otherName.analyze(empty)).hasMessageStartingWith("UNAVAILABLE");
            }

            Path halfWritten = secret(programs, "half", "", "rsa:2048");
            Files.copy(before.resolve("tls.key"), halfWritten.resolve("tls.key"), StandardCopyOption.REPLACE_EXISTING);
            Files.writeString(
                    halfWritten.resolve("tls.crt"),
                    Files.readString(halfWritten.resolve("tls.crt")) + Files.readString(after.resolve("tls.crt")));
            mount(halfWritten);
            Programs.eventually(() -> {
                try (LimenClient renewed = client(front, after, "new-token", "limen")) {
                    assertThatThrownBy(() -> renewed.analyze(empty)).hasMessageStartingWith("INVALID_ARGUMENT");
                }
                return front.logged().contains("is not the certificate's key")
                        && front.logged().contains("is empty");
            });
        }
    }
}
