package org.limen.support.server;

import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import java.util.List;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Peer;

/** One of the three services, as a bean. A server hosts every module on its class path. */
public interface ServiceModule {
    /** Such as "nuisance". */
    String name();

    List<BindableService> endpoints(Host host);

    default Lane lane(MethodDescriptor<?, ?> method) {
        return Lane.WORK;
    }

    /** What a server gives its modules. */
    interface Host {
        Limits limits();

        int threads();

        Meters meters();

        /** Another service: at its {@code NAME-address} setting, else in this server, else at {@code fallback}. */
        Peer peer(String name, String fallback);
    }
}
