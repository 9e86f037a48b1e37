package org.limen.support.server;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.work.Parallel;
import org.limen.support.Callers;
import org.limen.support.InProcess;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Peer;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.support.net.Token;

/** Hosts every {@link ServiceModule} on one port, with health and reflection. */
@Singleton
final class GrpcServer implements ServiceModule.Host {
    /** The rest of the heap is for the server itself and the collector. */
    private static final double HEAP_FOR_CALLS = 0.75;

    /** Time for the status of calls that a drain cuts off to reach their callers. */
    private static final int LAST_WORD_SECONDS = 2;

    private static final String FRONT_DOOR = "inference";

    private final Settings settings;
    private final List<ServiceModule> modules;
    private final MeterRegistry registry;
    private final Limits limits;
    private final Limits gatewayLimits;
    private final Authentication authentication;
    private final Supplier<List<Token>> tokens;
    private final Telemetry telemetry;
    private final HealthStatusManager health = new HealthStatusManager();
    private final ScheduledThreadPoolExecutor clock =
            new ScheduledThreadPoolExecutor(1, Parallel.daemons("limen-clock"));
    private final Map<String, List<ServerServiceDefinition>> hosted = new HashMap<>();
    private final OpenCalls work = new OpenCalls();
    /** Health watches and reflection streams never end by themselves. */
    private final OpenCalls watches = new OpenCalls();

    private final List<ServiceModule.Background> background = new CopyOnWriteArrayList<>();
    private final List<Server> sideDoors = new CopyOnWriteArrayList<>();
    private volatile @Nullable Server server;

    GrpcServer(Settings settings, List<ServiceModule> modules, MeterRegistry registry) {
        this.settings = settings;
        this.modules = modules;
        this.registry = registry;
        tokens = settings.tokens();
        authentication = new Authentication(tokens, settings.oidc(), settings.flag("mutual-tls"), settings.gateways());
        long computing = modules.stream().filter(module -> !module.isGateway()).count();
        limits = new Limits((long) (HEAP_FOR_CALLS
                * Runtime.getRuntime().maxMemory()
                / (Math.max(1, computing) * settings.concurrentCalls())));
        // Beside the three others a gateway takes nothing from their shares, but half of what they leave.
        gatewayLimits = computing == 0 ? limits : new Limits(limits.callBytes() / 2);
        telemetry = new Telemetry(
                modules.size() == 1 ? "limen-" + modules.get(0).name() : "limen",
                registry,
                settings.text("otlp-endpoint"));
        clock.setRemoveOnCancelPolicy(true);
    }

    Server start() throws IOException {
        Credentials credentials = settings.credentials();

        NettyServerBuilder builder = NettyServerBuilder.forAddress(
                        new InetSocketAddress(settings.host(), settings.number("port", 0, 0, 65_535)),
                        credentials.forServer(settings.flag("mutual-tls")))
                .maxInboundMessageSize(limits.maxMessageBytes())
                .addStreamTracerFactory(Arrival.FACTORY)
                // A fixed window bounds what a queued call can make the server buffer.
                .flowControlWindow(1 << 20)
                .maxConcurrentCallsPerConnection(256)
                // Old connections are closed gently, so that clients that never poll DNS find new replicas.
                .maxConnectionAge(5, TimeUnit.MINUTES)
                .permitKeepAliveTime(10, TimeUnit.SECONDS)
                .addService(ServerInterceptors.intercept(health.getHealthService(), watches))
                .addService(
                        ServerInterceptors.intercept(ProtoReflectionServiceV1.newInstance(), authentication, watches))
                .addService(ServerInterceptors.intercept(olderReflection(), authentication, watches));
        for (ServiceModule module : modules) {
            for (ServerServiceDefinition service : forCallers(module)) {
                builder.addService(service);
                service.getMethods()
                        .forEach(method ->
                                telemetry.expect(method.getMethodDescriptor().getFullMethodName()));
                health.setStatus(service.getServiceDescriptor().getName(), HealthCheckResponse.ServingStatus.SERVING);
            }
        }
        Server started = builder.build().start();
        modules.forEach(module -> module.background(this).ifPresent(background::add));
        background.forEach(ServiceModule.Background::start);
        server = started;
        return started;
    }

    boolean isReady() {
        Server running = server;
        return running != null && !running.isShutdown();
    }

    /** Turns readiness off, takes no new calls, and lets those under way finish. */
    void drain() throws InterruptedException {
        health.enterTerminalState();
        Server running = server;
        if (running != null) {
            List<Server> servers =
                    Stream.concat(Stream.of(running), sideDoors.stream()).toList();
            servers.forEach(Server::shutdown);
            watches.end();
            Thread stopping = new Thread(() -> background.forEach(ServiceModule.Background::stop));
            stopping.start();
            if (!haveEnded(servers, settings.drain())) {
                work.end();
                haveEnded(servers, Duration.ofSeconds(LAST_WORD_SECONDS));
                servers.forEach(Server::shutdownNow);
            }
            stopping.join();
        }
        telemetry.close();
    }

    @Override
    public Limits limits() {
        return limits;
    }

    @Override
    public Limits gatewayLimits() {
        return gatewayLimits;
    }

    @Override
    public int threads() {
        return settings.threads();
    }

    @Override
    public Meters meters() {
        return (name, amount, tags) -> registry.counter(name, tags).increment(amount);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public void gauge(String name, DoubleSupplier value) {
        Gauge.builder(name, value::getAsDouble).register(registry);
    }

    @Override
    public void setServing(String service, boolean serving) {
        health.setStatus(
                service,
                serving ? HealthCheckResponse.ServingStatus.SERVING : HealthCheckResponse.ServingStatus.NOT_SERVING);
    }

    @Override
    public Peer peer(String name, String fallback) {
        meters().count("limen.retries", 0, "peer", name);
        Optional<ServiceModule> local = local(name);
        if (local.isPresent()) {
            return new Peer(name, inside(local.get(), telemetry), () -> 1, meters(), settings.peerWait());
        }
        Remote remote =
                remote(name, fallback, () -> tokens.get().stream().findFirst().map(Token::secret));
        return new Peer(name, remote.channel(), remote.replicas(), meters(), settings.peerWait());
    }

    @Override
    public Channel frontDoor(String fallback) {
        Optional<ServiceModule> local = local(FRONT_DOOR);
        if (local.isPresent()) {
            return ClientInterceptors.intercept(
                    inside(local.get(), OnBehalf.TRUSTING, new Auditing(local.get()::isAudited), telemetry),
                    OnBehalf.NAMING);
        }
        ManagedChannel channel =
                remote(FRONT_DOOR, fallback, Callers.TOKEN::get).channel();
        // Otherwise calls would go on failing for up to two minutes after an outage.
        var unused = clock.scheduleWithFixedDelay(channel::resetConnectBackoff, 1, 1, TimeUnit.SECONDS);
        return ClientInterceptors.intercept(channel, OnBehalf.NAMING);
    }

    @Override
    public SideDoor sideDoor(ServiceModule module) {
        SideDoor door = new SideDoor(forCallers(module));
        sideDoors.add(door.inside.server());
        return door;
    }

    private List<ServerServiceDefinition> forCallers(ServiceModule module) {
        return definitions(module).stream()
                .map(service -> ServerInterceptors.intercept(
                        service, authentication, drainable(module), new Auditing(module::isAudited), telemetry))
                .toList();
    }

    private Optional<ServiceModule> local(String name) {
        return modules.stream()
                .filter(module -> module.name().equals(name) && settings.text(name + "-address") == null)
                .findFirst();
    }

    private Channel inside(ServiceModule module, ServerInterceptor... interceptors) {
        return ClientInterceptors.intercept(
                InProcess.host(definitions(module).stream()
                                .map(service -> ServerInterceptors.intercept(service, interceptors))
                                .toList())
                        .channel(),
                telemetry);
    }

    private Remote remote(String name, String fallback, Supplier<Optional<String>> token) {
        String address = settings.text(name + "-address");
        return Remote.connect(
                address == null ? fallback : withPorts(address), settings.credentials(), token, telemetry);
    }

    @CanIgnoreReturnValue
    private static boolean haveEnded(List<Server> servers, Duration within) throws InterruptedException {
        long end = System.nanoTime() + within.toNanos();
        for (Server each : servers) {
            if (!each.awaitTermination(end - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                return false;
            }
        }
        return true;
    }

    /** A bare name has this server's own port. Kustomize can then rename it along with its Service. */
    private String withPorts(String addresses) {
        return Splitter.on(',')
                .trimResults()
                .splitToStream(addresses)
                .map(each -> each.contains(":") ? each : each + ":" + settings.text("port"))
                .collect(Collectors.joining(","));
    }

    /** Each module has its own slots: an analysis holds one while it waits for the others. */
    private List<ServerServiceDefinition> definitions(ServiceModule module) {
        List<ServerServiceDefinition> definitions = hosted.get(module.name());
        if (definitions == null) {
            Map<Lane, Admission> lanes = Maps.toMap(
                    EnumSet.allOf(Lane.class),
                    lane -> lane.admission(settings.concurrentCalls(), settings.number("queue-length", 32, 0, 10_000)));
            Admission admission = Objects.requireNonNull(lanes.get(Lane.WORK));
            Gauge.builder("limen.queue.depth", admission::waiting)
                    .tag("service", module.name())
                    .register(registry);
            Gauge.builder("limen.calls.running", admission::running)
                    .tag("service", module.name())
                    .register(registry);
            Gauge.builder("limen.calls.active", () -> admission.running() + admission.waiting())
                    .tag("service", module.name())
                    .register(registry);
            Gate gate = new Gate(
                    module.name(),
                    module::lane,
                    lanes::get,
                    module.isGateway() ? gatewayLimits : limits,
                    module.isGateway() ? gatewayLimits.maxUploadBytes() : limits.maxMessageBytes(),
                    clock);
            definitions = module.endpoints(this).stream()
                    .map(endpoint -> gate.guard(endpoint.bindService()))
                    .toList();
            hosted.put(module.name(), definitions);
        }
        return definitions;
    }

    private ServerInterceptor drainable(ServiceModule module) {
        return new ServerInterceptor() {
            @Override
            public <Q, R> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
                return (module.lane(call.getMethodDescriptor()) == Lane.WATCH ? watches : work)
                        .interceptCall(call, headers, next);
            }
        };
    }

    /** Python's and older Go tools still ask for this version. */
    @SuppressWarnings("deprecation")
    private static BindableService olderReflection() {
        return ProtoReflectionService.newInstance();
    }
}
