package org.limen.support.server;

import io.grpc.Attributes;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ForwardingServerCall;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.MetadataUtils;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLSession;
import org.limen.support.InProcess;

/** Takes calls that came by another protocol through the same authentication, audit and admission as those over gRPC. */
public final class SideDoor {
    private static final Metadata.Key<String> TICKET =
            Metadata.Key.of("limen-ticket", Metadata.ASCII_STRING_MARSHALLER);

    /** A header can hold only text, so it names what is kept here. */
    private final Map<String, Attributes> connections = new ConcurrentHashMap<>();

    final InProcess inside;

    SideDoor(List<ServerServiceDefinition> services) {
        ServerInterceptor arriving = new ServerInterceptor() {
            @Override
            public <Q, R> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
                Attributes connection = connections.getOrDefault(String.valueOf(headers.get(TICKET)), Attributes.EMPTY);
                return next.startCall(
                        new ForwardingServerCall.SimpleForwardingServerCall<>(call) {
                            @Override
                            public Attributes getAttributes() {
                                return connection;
                            }
                        },
                        headers);
            }
        };
        inside = InProcess.host(services.stream()
                .map(service -> ServerInterceptors.intercept(service, arriving))
                .toList());
    }

    /** A channel whose calls count as having come from that address, over that TLS session, with those headers. */
    public Visit open(SocketAddress from, Optional<SSLSession> session, Metadata headers) {
        Attributes.Builder connection = Attributes.newBuilder().set(Grpc.TRANSPORT_ATTR_REMOTE_ADDR, from);
        session.ifPresent(tls -> connection.set(Grpc.TRANSPORT_ATTR_SSL_SESSION, tls));
        String ticket = UUID.randomUUID().toString();
        connections.put(ticket, connection.build());
        headers.put(TICKET, ticket);
        return new Visit(
                ClientInterceptors.intercept(inside.channel(), MetadataUtils.newAttachHeadersInterceptor(headers)),
                () -> connections.remove(ticket));
    }

    /** Close it when its call has ended. */
    public record Visit(Channel channel, Runnable end) implements AutoCloseable {
        @Override
        public void close() {
            end.run();
        }
    }
}
