package org.limen.cli.embedded;

import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.limen.client.Engine;
import org.limen.inference.grpc.AnalysisEndpoint;
import org.limen.nuisance.grpc.NuisanceEndpoint;
import org.limen.support.InProcess;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Peer;
import org.limen.targeting.grpc.TargetingEndpoint;

/** The servers' own endpoints, on gRPC's in-process transport. */
public final class EmbeddedEngine implements Engine {
    @Override
    public Connection start(int threads) {
        Limits limits = Limits.wholeHeap();
        NuisanceEndpoint nuisance = new NuisanceEndpoint(limits, threads, Meters.NONE);
        InProcess workers = InProcess.host(
                List.of(nuisance.bindService(), new TargetingEndpoint(limits, Meters.NONE).bindService()));
        Function<String, Peer> peer = name -> new Peer(name, workers.channel(), () -> 1, Meters.NONE, Duration.ZERO);
        InProcess front = InProcess.host(List.of(new AnalysisEndpoint(
                        limits, peer.apply("nuisance"), peer.apply("targeting"), () -> threads, Optional.empty())
                .bindService()));
        return new Connection(front.channel(), () -> {
            front.close();
            workers.close();
            nuisance.close();
        });
    }
}
