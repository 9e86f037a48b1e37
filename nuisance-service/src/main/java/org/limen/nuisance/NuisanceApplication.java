package org.limen.nuisance;

import io.grpc.BindableService;
import jakarta.inject.Singleton;
import java.util.List;
import org.limen.nuisance.grpc.NuisanceEndpoint;
import org.limen.support.server.Launcher;
import org.limen.support.server.ServiceModule;

/** The nuisance service. */
@Singleton
public final class NuisanceApplication implements ServiceModule {
    public static void main(String[] args) {
        Launcher.runJar(args, 50052, 9052);
    }

    @Override
    public String name() {
        return "nuisance";
    }

    @Override
    public List<BindableService> endpoints(Host host) {
        return List.of(new NuisanceEndpoint(host.limits(), host.threads(), host.meters()));
    }
}
