package org.limen.gateway;

import com.google.common.base.Strings;
import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.limen.gateway.files.FileEndpoint;
import org.limen.gateway.files.FrontDoor;
import org.limen.gateway.http.HttpServer;
import org.limen.support.server.Lane;
import org.limen.support.server.Launcher;
import org.limen.support.server.ServiceModule;

/** The gateway service. */
@Singleton
public final class GatewayApplication implements ServiceModule {
    public static void main(String[] args) {
        Launcher.runJar(args, 50054, 9054);
    }

    @Override
    public String name() {
        return "gateway";
    }

    @Override
    public boolean isGateway() {
        return true;
    }

    @Override
    public List<BindableService> endpoints(Host host) {
        return List.of(new FileEndpoint(
                host.gatewayLimits(), new FrontDoor(host.frontDoor("127.0.0.1:50051")), host.meters()));
    }

    @Override
    public Lane lane(MethodDescriptor<?, ?> method) {
        return switch (Objects.requireNonNull(method.getBareMethodName())) {
            case "AnalyzeFiles", "RunPackageAnalysis" -> Lane.WORK;
            case "GetGatewayInfo", "GetFileJob", "ListFileJobs", "CancelFileJob", "DeleteFileJob" -> Lane.QUICK;
            case "WatchFileJob" -> Lane.WATCH;
            default -> Lane.INTAKE;
        };
    }

    @Override
    public boolean isAudited(MethodDescriptor<?, ?> method) {
        return !"GetGatewayInfo".equals(method.getBareMethodName());
    }

    @Override
    public Optional<Background> background(Host host) {
        return Strings.isNullOrEmpty(host.settings().text("http-port"))
                ? Optional.empty()
                : Optional.of(new HttpServer(host, host.sideDoor(this)));
    }
}
