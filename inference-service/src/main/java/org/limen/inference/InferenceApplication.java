package org.limen.inference;

import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.limen.inference.grpc.AnalysisEndpoint;
import org.limen.inference.grpc.InferenceEndpoint;
import org.limen.inference.grpc.JobEndpoint;
import org.limen.inference.jobs.Database;
import org.limen.inference.jobs.JobStore;
import org.limen.inference.jobs.JobWorker;
import org.limen.support.Peer;
import org.limen.support.server.Lane;
import org.limen.support.server.Launcher;
import org.limen.support.server.ServiceModule;

/** The inference service, with the front door. */
@Singleton
public final class InferenceApplication implements ServiceModule {
    private static final int MOST_BATCHES = 16;

    private Optional<JobStore> jobs = Optional.empty();

    public static void main(String[] args) {
        Launcher.runJar(args, 50051, 9051);
    }

    @Override
    public String name() {
        return "inference";
    }

    @Override
    public List<BindableService> endpoints(Host host) {
        Peer nuisance = host.peer("nuisance", "127.0.0.1:50052");
        // Two batches for each replica keep it busy while one of them is travelling or being targeted.
        IntSupplier batches = () -> Math.min(
                MOST_BATCHES,
                Math.max(Math.max(2, host.threads()), 2 * nuisance.replicas().getAsInt()));
        jobs = Optional.ofNullable(host.settings().text("job-store"))
                .filter(place -> !place.isEmpty())
                .map(place -> new JobStore(
                        Database.open(place, host.settings().jobStorePassword()),
                        host.settings().jobLimits()));
        return List.of(
                new JobEndpoint(host.limits(), jobs, host.settings().operators()),
                new InferenceEndpoint(host.limits()),
                new AnalysisEndpoint(
                        host.limits(),
                        nuisance,
                        host.peer("targeting", "127.0.0.1:50053"),
                        batches,
                        jobs.map(JobStore::limits)));
    }

    @Override
    public Lane lane(MethodDescriptor<?, ?> method) {
        return switch (Objects.requireNonNull(method.getBareMethodName())) {
            case "Validate", "SubmitJob" -> Lane.INTAKE;
            case "GetServerInfo",
                    "GetJob",
                    "GetJobResult",
                    "GetJobResultInPieces",
                    "ListJobs",
                    "CancelJob",
                    "DeleteJob" -> Lane.QUICK;
            case "WatchJob" -> Lane.WATCH;
            default -> Lane.WORK;
        };
    }

    @Override
    public boolean isAudited(MethodDescriptor<?, ?> method) {
        return !"GetServerInfo".equals(method.getBareMethodName());
    }

    @Override
    public Optional<Background> background(Host host) {
        if (jobs.isEmpty()) {
            host.gauge(JobWorker.LOAD_METRIC, () -> 0);
        }
        return jobs.map(
                store -> new JobWorker(store, host, host.peer(name(), "").channel()));
    }
}
