package org.limen.support.net;

import com.google.common.net.HostAndPort;
import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.Status;
import io.grpc.StatusOr;
import io.grpc.SynchronizationContext;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Text;
import org.limen.core.work.Parallel;

/** Resolves a list of addresses again and again. gRPC's own resolver never polls, so it would miss new replicas. */
final class ReplicaResolver extends NameResolver {
    static final String SCHEME = "limen";
    static final Args.Key<Replicas> REPLICAS = Args.Key.create("replicas");

    private static final long POLL_SECONDS = 5;

    private final Replicas replicas;
    private final SynchronizationContext synchronization;
    private final ScheduledExecutorService poller =
            Executors.newSingleThreadScheduledExecutor(Parallel.daemons("limen-resolver"));
    private @Nullable Future<?> polling;

    /** The addresses to resolve, and how many replicas they led to when last resolved. */
    record Replicas(List<HostAndPort> addresses, AtomicInteger found) {}

    static final class Provider extends NameResolverProvider {
        @Override
        public NameResolver newNameResolver(URI target, Args args) {
            return new ReplicaResolver(Objects.requireNonNull(args.getArg(REPLICAS)), args.getSynchronizationContext());
        }

        @Override
        public String getDefaultScheme() {
            return SCHEME;
        }

        @Override
        protected boolean isAvailable() {
            return true;
        }

        /** The lowest, so that it never becomes the JVM's default. */
        @Override
        protected int priority() {
            return 0;
        }
    }

    private ReplicaResolver(Replicas replicas, SynchronizationContext synchronization) {
        this.replicas = replicas;
        this.synchronization = synchronization;
    }

    @Override
    public String getServiceAuthority() {
        return replicas.addresses().get(0).toString();
    }

    @Override
    public void start(Listener2 listener) {
        polling = poller.scheduleWithFixedDelay(() -> resolve(listener), 0, POLL_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public void shutdown() {
        if (polling != null) {
            polling.cancel(false);
        }
        poller.shutdown();
    }

    private void resolve(Listener2 listener) {
        List<EquivalentAddressGroup> groups = new ArrayList<>();
        String unknown = "";
        for (HostAndPort address : replicas.addresses()) {
            try {
                for (InetAddress host : InetAddress.getAllByName(address.getHost())) {
                    groups.add(new EquivalentAddressGroup(new InetSocketAddress(host, address.getPort())));
                }
            } catch (UnknownHostException e) {
                unknown = address.getHost();
            }
        }
        replicas.found().set(groups.size());
        StatusOr<List<EquivalentAddressGroup>> result = groups.isEmpty()
                ? StatusOr.fromStatus(
                        Status.UNAVAILABLE.withDescription("the host " + Text.quote(unknown) + " is not known"))
                : StatusOr.fromValue(groups);
        synchronization.execute(() -> listener.onResult2(
                ResolutionResult.newBuilder().setAddressesOrError(result).build()));
    }
}
