package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.base.Splitter;
import com.google.protobuf.Empty;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.grpc.CallOptions;
import io.grpc.MethodDescriptor;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.core.message.Text;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.FileServiceGrpc;
import org.limen.v1.InferenceServiceGrpc;
import org.limen.v1.JobServiceGrpc;
import org.limen.v1.NuisanceServiceGrpc;
import org.limen.v1.TargetingServiceGrpc;

/**
 * Renders the manifests and starts the real jars from them. Only what a cluster supplies is replaced: each pod gets a
 * loopback address, a hosts file stands in for DNS, and the image's and the Secrets' paths point at local folders.
 */
class ManifestsIT {
    private static final String TOKEN = "correct-horse-battery";

    @TempDir
    Path folder;

    private List<HasMetadata> render(Programs programs, String overlay) throws Exception {
        String yaml = programs.run(
                        Map.of(),
                        Programs.tool("kubectl"),
                        "kustomize",
                        Run.ROOT.resolve("deploy").resolve(overlay))
                .succeeded();
        return Splitter.on("\n---\n")
                .splitToStream(yaml)
                .map(document -> new KubernetesSerialization().<HasMetadata>unmarshal(document))
                .toList();
    }

    /** A misspelt key lands among some object's additional properties. */
    private static void assertStrict(Object node) throws ReflectiveOperationException {
        if (node instanceof List<?> items) {
            for (Object item : items) {
                assertStrict(item);
            }
        } else if (node instanceof KubernetesResource) {
            for (Method getter : node.getClass().getDeclaredMethods()) {
                if (getter.getName().equals("getAdditionalProperties")) {
                    assertThat((Map<?, ?>) getter.invoke(node))
                            .as(node.getClass().getSimpleName())
                            .isEmpty();
                } else if (getter.getName().startsWith("get") && getter.getParameterCount() == 0) {
                    assertStrict(getter.invoke(node));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"base,14", "overlays/laptop,12", "overlays/everything,22"})
    void parseStrictlyAndKeepPodsUnprivileged(String overlay, int count) throws Exception {
        try (Programs programs = new Programs(folder)) {
            List<HasMetadata> resources = render(programs, overlay);
            assertThat(resources).hasSize(count);
            for (HasMetadata resource : resources) {
                if (resource instanceof GenericKubernetesResource custom) {
                    assertThat(custom.getApiVersion()).isEqualTo("monitoring.coreos.com/v1");
                    continue;
                }
                assertStrict(resource);
                if (resource instanceof Deployment deployment) {
                    assertThat(deployment
                                    .getSpec()
                                    .getTemplate()
                                    .getSpec()
                                    .getSecurityContext()
                                    .getRunAsNonRoot())
                            .isTrue();
                    assertThat(container(deployment).getSecurityContext().getReadOnlyRootFilesystem())
                            .isTrue();
                    assertThat(container(deployment)
                                    .getSecurityContext()
                                    .getCapabilities()
                                    .getDrop())
                            .containsExactly("ALL");
                } else if (resource instanceof Service service) {
                    assertThat("None".equals(service.getSpec().getClusterIP()))
                            .isEqualTo(service.getMetadata().getName().matches("limen-(nuisance|targeting)"));
                }
            }
        }
    }

    @Test
    void thePodsServeOverMutualTlsRefuseStrangersFindNewReplicasAndDrain() throws Exception {
        Run.need(System.getProperty("os.name").equals("Linux"), "Linux, for loopback addresses beyond 127.0.0.1");
        try (Programs programs = new Programs(folder)) {
            Path tls = certificate(programs, "tls");
            Path stranger = certificate(programs, "stranger");
            Files.writeString(Files.createDirectories(folder.resolve("token")).resolve("token"), TOKEN + "\n");
            // The Secret's URL is stood in for by a folder.
            Files.writeString(
                    Files.createDirectories(folder.resolve("job-store")).resolve("password"), "unused");
            Path hosts = Files.writeString(
                    folder.resolve("hosts"),
                    "127.0.77.1 limen-nuisance\n127.0.77.2 limen-targeting\n127.0.77.3 limen-inference\n127.0.0.1 localhost\n");
            List<HasMetadata> resources = render(programs, "overlays/everything");
            Programs.Started nuisance = pod(programs, resources, "limen-nuisance", "127.0.77.1");
            Programs.Started targeting = pod(programs, resources, "limen-targeting", "127.0.77.2");
            Programs.Started inference = pod(programs, resources, "limen-inference", "127.0.77.3");

            Programs.Started gateway = pod(programs, resources, "limen-gateway", "127.0.77.5");
            Credentials good = credentials(List.of(TOKEN), tls, tls);
            for (Programs.Started server : List.of(nuisance, targeting, inference, gateway)) {
                assertEveryCallRefused(server, credentials(List.of(), tls, tls), true);
                assertEveryCallRefused(server, credentials(List.of("wrong"), tls, tls), true);
                assertEveryCallRefused(server, credentials(List.of(TOKEN), tls, null), true);
                assertEveryCallRefused(server, credentials(List.of(TOKEN), tls, stranger), false);
                assertEveryCallRefused(server, credentials(List.of(TOKEN), stranger, tls), false);
            }

            String posting = "--cacert " + tls.resolve("ca.crt") + " --resolve limen-gateway:8080:127.0.77.5 -F file=@"
                    + Run.EXAMPLE + " -F plan=" + GatewayIT.PLAN
                    + " https://limen-gateway:8080/v1/analyze?format=csv --oauth2-bearer " + TOKEN;
            assertThat(programs.curl(posting)).contains("a trusted client certificate is required");
            assertThat(programs.curl(
                            posting + " --cert " + tls.resolve("tls.crt") + " --key " + tls.resolve("tls.key")))
                    .isEqualTo(Run.analyze(Run.EXAMPLE, GatewayIT.FLAGS + " --format csv")
                            .succeeded());
            AnalyzeRequest request = new SimulationStudy(
                            Designs.named("missingness", 0), 1000, AnalysisOptions.getDefaultInstance())
                    .request(0);
            try (LimenClient client = LimenClient.remote(inference.address(), good);
                    LimenClient embedded = LimenClient.embedded(1)) {
                AnalysisResult expected = embedded.analyze(request);
                assertThat(client.analyze(request)).isEqualTo(expected);
                assertThat(client.jobs().await(client.jobs().submit(request).getId(), progress -> {}))
                        .isEqualTo(expected);
                Programs.Started added = pod(programs, resources, "limen-nuisance", "127.0.77.4");
                Files.writeString(hosts, "127.0.77.4 limen-nuisance\n", StandardOpenOption.APPEND);
                Programs.eventually(
                        () -> client.analyze(request).equals(expected) && added.metric("limen_fits_total") > 0);
                assertThat(inference.logged()
                                + nuisance.logged()
                                + nuisance.get("/prometheus").body())
                        .doesNotContain(TOKEN);

                AnalyzeRequest longer = request.toBuilder()
                        .setOptions(request.getOptions().toBuilder().setRepeats(6))
                        .build();
                CompletableFuture<AnalysisResult> underWay =
                        CompletableFuture.supplyAsync(() -> client.analyze(longer));
                Programs.eventually(() -> inference.metric("limen_calls_running") > 0);
                inference.process().destroy();
                Programs.eventually(() -> inference.get("/health/readiness").statusCode() == 503);
                assertThat(inference.get("/health/liveness").statusCode()).isEqualTo(200);
                assertThat(underWay.get().getCurvesCount()).isEqualTo(2);
                assertThat(inference.process().waitFor(60, TimeUnit.SECONDS)).isTrue();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"base, 10 CPUs and 43 GiB", "overlays/laptop, 1 CPU and 5 GiB"})
    void theManualStatesWhatTheyRequestAndWhatTheServerThenAllows(String overlay, String stated) throws Exception {
        try (Programs programs = new Programs(folder)) {
            List<HasMetadata> resources = render(programs, overlay);
            ToDoubleFunction<String> total = resource -> resources.stream()
                    .filter(Deployment.class::isInstance)
                    .map(Deployment.class::cast)
                    .mapToDouble(
                            each -> Objects.requireNonNullElse(each.getSpec().getReplicas(), 2)
                                    * container(each)
                                            .getResources()
                                            .getRequests()
                                            .get(resource)
                                            .getNumericalAmount()
                                            .doubleValue())
                    .sum();
            assertThat(Text.count(Math.round(total.applyAsDouble("cpu")), "CPU") + " and "
                            + Text.number(total.applyAsDouble("memory") / (1 << 30)) + " GiB")
                    .isEqualTo(stated);
            Files.writeString(Files.createDirectories(folder.resolve("token")).resolve("token"), TOKEN);
            Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n");
            Run.need(System.getProperty("os.name").equals("Linux"), "Linux, for loopback addresses beyond 127.0.0.1");
            Programs.Started pod = pod(programs, resources, "limen-targeting", "127.0.77.2");
            Matcher limits = Pattern.compile("may use (\\d+) MiB, and a request (\\d+) MiB")
                    .matcher(pod.logged());
            assertThat(limits.find()).isTrue();
            assertThat(Files.readString(Run.ROOT.resolve("docs/operations.md")).replaceAll("(\\d),(\\d)", "$1$2"))
                    .contains(stated + " | " + limits.group(1) + " MiB | " + limits.group(2) + " MiB");
        }
    }

    private static Container container(Deployment deployment) {
        return deployment.getSpec().getTemplate().getSpec().getContainers().get(0);
    }

    private Programs.Started pod(Programs programs, List<HasMetadata> resources, String name, String address)
            throws Exception {
        Container container = resources.stream()
                .filter(resource -> resource instanceof Deployment
                        && resource.getMetadata().getName().equals(name))
                .map(resource -> container((Deployment) resource))
                .findFirst()
                .orElseThrow();
        List<String> command = new ArrayList<>(
                List.of(Programs.JAVA, "-XX:TieredStopAtLevel=1", "-Djdk.net.hosts.file=" + folder.resolve("hosts")));
        container
                .getArgs()
                .forEach(argument -> command.add(argument.replaceFirst(
                        "^/opt/limen/([a-z-]+)/", Matcher.quoteReplacement(Run.ROOT.toString()) + "/$1/target/")));
        Programs.Started pod = programs.start(
                command,
                container.getEnv().stream()
                        .collect(Collectors.toMap(
                                variable -> variable.getName(),
                                variable -> Objects.requireNonNullElse(variable.getValue(), "/etc/limen/job-store")
                                        .replace("/etc/limen", folder.toString())
                                        .replace("0.0.0.0", address))));
        assertThat(container.getPorts())
                .filteredOn(port -> !port.getName().equals("http"))
                .extracting(port -> port.getName() + "=" + port.getContainerPort())
                .containsExactlyInAnyOrder(
                        "grpc=" + pod.listening().group(2),
                        "management=" + pod.listening().group(3));
        for (Probe probe :
                List.of(container.getStartupProbe(), container.getReadinessProbe(), container.getLivenessProbe())) {
            assertThat(probe.getHttpGet().getPort().getStrVal()).isEqualTo("management");
            assertThat(pod.get(probe.getHttpGet().getPath()).statusCode()).isEqualTo(200);
        }
        return pod;
    }

    /** A self-signed certificate, laid out as the Secret is. */
    private Path certificate(Programs programs, String name) throws Exception {
        Path secret = Files.createDirectories(folder.resolve(name));
        programs.run(
                        Map.of(),
                        Programs.selfSigned(
                                secret.resolve("tls.key"),
                                secret.resolve("tls.crt"),
                                "DNS:limen-gateway,DNS:limen-inference,DNS:limen-nuisance,DNS:limen-targeting"))
                .succeeded();
        Files.copy(secret.resolve("tls.crt"), secret.resolve("ca.crt"));
        return secret;
    }

    private static Credentials credentials(List<String> tokens, Path trusted, Path own) {
        return new Credentials(
                tokens,
                true,
                trusted.resolve("ca.crt"),
                own == null ? null : own.resolve("tls.crt"),
                own == null ? null : own.resolve("tls.key"),
                "limen-inference");
    }

    /** @param connects whether the handshake succeeds, in which case health must answer */
    private static void assertEveryCallRefused(Programs.Started server, Credentials credentials, boolean connects)
            throws Exception {
        List<ServiceDescriptor> services = List.of(
                NuisanceServiceGrpc.getServiceDescriptor(),
                TargetingServiceGrpc.getServiceDescriptor(),
                InferenceServiceGrpc.getServiceDescriptor(),
                AnalysisServiceGrpc.getServiceDescriptor(),
                JobServiceGrpc.getServiceDescriptor(),
                FileServiceGrpc.getServiceDescriptor(),
                io.grpc.reflection.v1.ServerReflectionGrpc.getServiceDescriptor(),
                io.grpc.reflection.v1alpha.ServerReflectionGrpc.getServiceDescriptor());
        MethodDescriptor.Marshaller<Empty> empty = ProtoUtils.marshaller(Empty.getDefaultInstance());
        try (Remote remote = Remote.connect(server.address(), credentials)) {
            List<Status.Code> codes = services.stream()
                    .flatMap(service -> service.getMethods().stream())
                    .map(method -> catchThrowableOfType(
                                    StatusRuntimeException.class,
                                    () -> ClientCalls.blockingUnaryCall(
                                            remote.channel(),
                                            method.toBuilder(empty, empty).build(),
                                            CallOptions.DEFAULT,
                                            Empty.getDefaultInstance()))
                            .getStatus()
                            .getCode())
                    .toList();
            if (connects) {
                assertThat(codes).containsOnly(Status.Code.UNAUTHENTICATED, Status.Code.UNIMPLEMENTED);
                assertThat(HealthGrpc.newBlockingStub(remote.channel())
                                .check(HealthCheckRequest.getDefaultInstance())
                                .getStatus())
                        .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
            } else {
                assertThat(codes).containsOnly(Status.Code.UNAVAILABLE);
            }
        }
    }
}
