package org.limen.support.server;

import io.micronaut.core.async.publisher.Publishers;
import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import io.micronaut.management.health.indicator.annotation.Readiness;
import jakarta.inject.Singleton;
import org.reactivestreams.Publisher;

/** Answers the readiness probe: up from when the gRPC port opens until draining begins. */
@Singleton
@Readiness
final class ReadinessIndicator implements HealthIndicator {
    private final GrpcServer server;

    ReadinessIndicator(GrpcServer server) {
        this.server = server;
    }

    @Override
    public Publisher<HealthResult> getResult() {
        return Publishers.just(HealthResult.builder("grpc", server.isReady() ? HealthStatus.UP : HealthStatus.DOWN)
                .build());
    }
}
