package org.limen.support.server;

import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Peer;

/** One of the services, as a bean. A server hosts every module on its class path. */
public interface ServiceModule {
    /** Such as "nuisance". */
    String name();

    List<BindableService> endpoints(Host host);

    default Lane lane(MethodDescriptor<?, ?> method) {
        return Lane.WORK;
    }

    /** Whether it takes files for the front door, and computes nothing. */
    default boolean isGateway() {
        return false;
    }

    /** Whether each call of a method gets an audit record. */
    default boolean isAudited(MethodDescriptor<?, ?> method) {
        return false;
    }

    /** What runs beside the calls. It is asked for after {@link #endpoints}. */
    default Optional<Background> background(Host host) {
        return Optional.empty();
    }

    /** Work that no call waits for. */
    interface Background {
        void start();

        /** Returns when the work has ended. A drain runs this beside its wait for the calls. */
        void stop();
    }

    /** What a server gives its modules. */
    interface Host {
        Limits limits();

        /** Those of a gateway's calls. */
        Limits gatewayLimits();

        int threads();

        Meters meters();

        Settings settings();

        void gauge(String name, DoubleSupplier value);

        /** Sets what gRPC's health check says of one service. */
        void setServing(String service, boolean serving);

        /** Another service: at its {@code NAME-address} setting, else in this server, else at {@code fallback}. */
        Peer peer(String name, String fallback);

        /** The front door, found likewise. Each call on it is made as the caller whose own call is being answered. */
        Channel frontDoor(String fallback);

        /** Lets calls that came by another protocol reach a module as those over gRPC do. */
        SideDoor sideDoor(ServiceModule module);
    }
}
