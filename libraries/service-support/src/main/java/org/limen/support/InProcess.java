package org.limen.support;

import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Services hosted on gRPC's in-process transport. It opens no port. */
public record InProcess(Server server, ManagedChannel channel) implements AutoCloseable {
    public static InProcess host(List<ServerServiceDefinition> services) {
        String name = InProcessServerBuilder.generateName();
        try {
            return new InProcess(
                    InProcessServerBuilder.forName(name)
                            .addServices(services)
                            .build()
                            .start(),
                    InProcessChannelBuilder.forName(name).disableRetry().build());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        channel.shutdownNow();
        server.shutdownNow();
    }
}
