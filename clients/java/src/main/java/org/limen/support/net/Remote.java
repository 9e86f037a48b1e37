package org.limen.support.net;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.NameResolverRegistry;
import io.grpc.stub.MetadataUtils;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** A channel that spreads calls over every replica behind some addresses. */
public record Remote(ManagedChannel channel, IntSupplier replicas) implements AutoCloseable {
    static {
        NameResolverRegistry.getDefaultRegistry().register(new ReplicaResolver.Provider());
    }

    /** Connects to {@code HOST:PORT}, or to several with commas between them. */
    public static Remote connect(String addresses, Credentials credentials) {
        return connect(
                addresses, credentials, () -> credentials.tokens().stream().findFirst());
    }

    /** The same, with a token that may change from call to call. */
    public static Remote connect(
            String addresses,
            Credentials credentials,
            Supplier<Optional<String>> token,
            ClientInterceptor... interceptors) {
        ReplicaResolver.Replicas replicas = new ReplicaResolver.Replicas(
                Splitter.on(',')
                        .trimResults()
                        .splitToStream(addresses)
                        .map(Remote::parse)
                        .toList(),
                new AtomicInteger(1));
        try {
            ManagedChannelBuilder<?> builder = Grpc.newChannelBuilder(
                            ReplicaResolver.SCHEME + ":///replicas", credentials.forClient())
                    .setNameResolverArg(ReplicaResolver.REPLICAS, replicas)
                    .defaultLoadBalancingPolicy("round_robin")
                    // Whole exchanges are retried instead, since gRPC would not retry a large or half-answered call.
                    .disableRetry()
                    // A replica whose machine is lost sends no reset.
                    .keepAliveTime(20, TimeUnit.SECONDS)
                    .keepAliveTimeout(20, TimeUnit.SECONDS)
                    .intercept(interceptors)
                    .intercept(new Bearer(token));
            if (credentials.serverName() != null) {
                builder.overrideAuthority(credentials.serverName());
            }
            return new Remote(builder.build(), replicas.found()::get);
        } catch (IllegalArgumentException e) {
            throw InvalidInput.of(
                    InvalidInput.Reason.UNREADABLE_FILE,
                    "the address or TLS settings for " + Text.quote(addresses) + " cannot be used: " + e.getMessage());
        }
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }

    private static HostAndPort parse(String address) {
        if (!address.matches("([\\w.-]+|\\[[\\p{XDigit}:.]+]):\\d{1,5}")
                || Integer.parseInt(address.substring(address.lastIndexOf(':') + 1)) > 65_535) {
            throw InvalidInput.of(
                    InvalidInput.Reason.OUT_OF_RANGE, Text.quote(address) + " is not an address of the form HOST:PORT");
        }
        return HostAndPort.fromString(address);
    }

    private record Bearer(Supplier<Optional<String>> token) implements ClientInterceptor {
        @Override
        public <Q, R> ClientCall<Q, R> interceptCall(MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
            Metadata headers = new Metadata();
            token.get().ifPresent(secret -> headers.put(Credentials.AUTHORIZATION, "Bearer " + secret));
            return MetadataUtils.newAttachHeadersInterceptor(headers).interceptCall(method, options, next);
        }
    }
}
