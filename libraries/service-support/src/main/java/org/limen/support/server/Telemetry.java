package org.limen.support.server;

import com.google.rpc.RetryInfo;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ForwardingClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SdkTracerProviderBuilder;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.support.Errors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** One span, one timing and one log line for each call. They hold the method and the status code, never its text. */
final class Telemetry implements ServerInterceptor, ClientInterceptor, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("limen.calls");
    private static final Context.Key<Span> SPAN = Context.keyWithDefault("span", Span.getInvalid());
    private static final Metadata.Key<String> PARENT = Metadata.Key.of("traceparent", Metadata.ASCII_STRING_MARSHALLER);

    /** A caller's clock starts before the server's, so its cancellation can come just before the deadline here. */
    private static final long DEADLINE_SLACK_MILLIS = 250;
    /** The reasons that are the operator's business, and not the caller's. */
    private static final Set<String> OWN_FAILURES = Set.of(
            "INTERNAL",
            "ISSUER_UNAVAILABLE",
            "LEARNER_UNAVAILABLE",
            "NOT_A_GATEWAY",
            "OUT_OF_MEMORY",
            "PEER_REFUSED",
            "PEER_UNAVAILABLE",
            "SERVER_BUSY",
            "SERVER_STOPPING",
            "STORE_UNAVAILABLE");

    /** These are the operator's business where the limit is the whole server's, and a hint to retry says so. */
    private static final Set<String> LIMITS = Set.of("STORE_FULL", "TOO_MANY_JOBS");

    /** Reads the parent alone: a trace's free-text state is the caller's, and is not passed on. */
    private static final TextMapGetter<Metadata> HEADERS = new TextMapGetter<>() {
        @Override
        public Iterable<String> keys(Metadata headers) {
            return List.of(PARENT.name());
        }

        @Override
        public @Nullable String get(@Nullable Metadata headers, String key) {
            return headers != null && key.equals(PARENT.name()) ? headers.get(PARENT) : null;
        }
    };

    private final MeterRegistry registry;
    private final SdkTracerProvider traces;

    Telemetry(String service, MeterRegistry registry, @Nullable String otlpEndpoint) {
        this.registry = registry;
        SdkTracerProviderBuilder builder = SdkTracerProvider.builder()
                .setResource(Resource.create(Attributes.of(AttributeKey.stringKey("service.name"), service)));
        if (otlpEndpoint != null) {
            if (!otlpEndpoint.matches("https?://\\S+")) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE, "--otlp-endpoint", "it must be an http or https URL");
            }
            builder.addSpanProcessor(BatchSpanProcessor.builder(new WatchedExporter(
                            OtlpHttpSpanExporter.builder()
                                    .setEndpoint(otlpEndpoint)
                                    .build(),
                            registry.counter("limen.spans.lost")))
                    .build());
        }
        traces = builder.build();
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        String method = call.getMethodDescriptor().getFullMethodName();
        Span span = traces.get("limen")
                .spanBuilder(method)
                .setSpanKind(SpanKind.SERVER)
                .setParent(W3CTraceContextPropagator.getInstance()
                        .extract(io.opentelemetry.context.Context.root(), headers, HEADERS))
                .startSpan();
        long start = System.nanoTime();
        Deadline deadline = Context.current().getDeadline();
        return Endings.watch(Context.current().withValue(SPAN, span), call, headers, next, (status, trailers) -> {
            boolean expired = status.getCode() == Status.Code.CANCELLED
                    && deadline != null
                    && deadline.timeRemaining(TimeUnit.MILLISECONDS) < DEADLINE_SLACK_MILLIS;
            StatusRuntimeException failure = status.asRuntimeException(trailers);
            String reason = Errors.info(failure).getReason();
            if (OWN_FAILURES.contains(reason)
                    || (LIMITS.contains(reason)
                            && Errors.detail(failure, RetryInfo.getDefaultInstance())
                                    .hasRetryDelay())) {
                failures(method, reason).increment();
            }
            record(method, span, expired ? Status.DEADLINE_EXCEEDED : status, System.nanoTime() - start);
        });
    }

    static String traceId() {
        return SPAN.get().getSpanContext().getTraceId();
    }

    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(
            MethodDescriptor<Q, R> method, CallOptions options, io.grpc.Channel next) {
        return new ForwardingClientCall.SimpleForwardingClientCall<>(next.newCall(method, options)) {
            @Override
            public void start(Listener<R> listener, Metadata headers) {
                W3CTraceContextPropagator.getInstance()
                        .inject(
                                io.opentelemetry.context.Context.root().with(SPAN.get()),
                                headers,
                                (carrier, key, value) ->
                                        headers.put(Metadata.Key.of(key, Metadata.ASCII_STRING_MARSHALLER), value));
                super.start(listener, headers);
            }
        };
    }

    /** Starts a method's failures at zero, since Prometheus sees no increase in a series' first sample. */
    void expect(String method) {
        OWN_FAILURES.forEach(reason -> failures(method, reason));
        Stream.of("INTERNAL", "UNKNOWN")
                .forEach(code -> registry.timer("limen.calls", "method", method, "status", code));
    }

    private Counter failures(String method, String reason) {
        return registry.counter("limen.failures", "method", method, "reason", reason);
    }

    @Override
    public void close() {
        traces.close();
    }

    private void record(String method, Span span, Status status, long nanos) {
        String code = status.getCode().name();
        registry.timer("limen.calls", "method", method, "status", code).record(nanos, TimeUnit.NANOSECONDS);
        span.setAttribute("rpc.system", "grpc")
                .setAttribute("rpc.grpc.status_code", status.getCode().value())
                .setStatus(status.isOk() ? StatusCode.OK : StatusCode.ERROR)
                .end();
        MDC.setContextMap(Map.of(
                "trace_id",
                span.getSpanContext().getTraceId(),
                "method",
                method,
                "status",
                code,
                "millis",
                Long.toString(TimeUnit.NANOSECONDS.toMillis(nanos))));
        if (status.getCode() == Status.Code.INTERNAL) {
            // This one description is made without any data: an exception's type and place.
            LOG.error("call failed: {}", status.getDescription());
        } else {
            LOG.info("call ended");
        }
        MDC.clear();
    }
}
