package org.limen.targeting;

import io.grpc.BindableService;
import jakarta.inject.Singleton;
import java.util.List;
import org.limen.support.server.Launcher;
import org.limen.support.server.ServiceModule;
import org.limen.targeting.grpc.TargetingEndpoint;

/** The targeting service. */
@Singleton
public final class TargetingApplication implements ServiceModule {
    public static void main(String[] args) {
        Launcher.runJar(args, 50053, 9053);
    }

    @Override
    public String name() {
        return "targeting";
    }

    @Override
    public List<BindableService> endpoints(Host host) {
        return List.of(new TargetingEndpoint(host.limits(), host.meters()));
    }
}
