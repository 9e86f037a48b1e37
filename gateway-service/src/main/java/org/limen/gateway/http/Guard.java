package org.limen.gateway.http;

import com.google.common.base.Strings;
import io.grpc.StatusRuntimeException;
import io.micronaut.context.BeanProvider;
import io.micronaut.context.annotation.Requires;
import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.server.annotation.PreMatching;
import io.micronaut.web.router.Router;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.limen.report.Report;

/** Stands around every route: it refuses other sites and unknown routes, and restricts what a browser may do with a reply. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Requires(property = HttpServer.PROPERTY)
@Order(Ordered.HIGHEST_PRECEDENCE)
final class Guard {
    private static final String POLICY = "Content-Security-Policy";
    private static final Map<String, String> HEADERS = Map.of(
            "Cache-Control",
            "no-store",
            "Cross-Origin-Opener-Policy",
            "same-origin",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Referrer-Policy",
            "same-origin",
            "X-Content-Type-Options",
            "nosniff");

    private final HttpServer server;

    private final BeanProvider<Router> router;

    Guard(HttpServer server, BeanProvider<Router> router) {
        this.server = server;
        this.router = router;
    }

    @RequestFilter
    @PreMatching
    @Nullable
    HttpResponse<?> before(HttpRequest<?> request) {
        MutableHttpResponse<?> refusal = refusal(request);
        if (refusal != null) {
            after(request, refusal);
        }
        return refusal;
    }

    private @Nullable MutableHttpResponse<?> refusal(HttpRequest<?> request) {
        Optional<StatusRuntimeException> refusal = server.origins.refusal(
                name -> Strings.nullToEmpty(request.getHeaders().get(name)),
                request.getMethod() == HttpMethod.GET && request.getPath().equals("/"));
        if (refusal.isPresent()) {
            return Problems.response(refusal.get());
        }
        List<String> methods = router.get()
                .uriRoutes()
                .filter(route -> route.tryMatch(request.getPath()) != null)
                .map(route -> route.getHttpMethod().name())
                .distinct()
                .sorted()
                .toList();
        return methods.contains(request.getMethodName())
                ? null
                : methods.isEmpty()
                        ? Problems.noRoute(HttpStatus.NOT_FOUND)
                        : Problems.noRoute(HttpStatus.METHOD_NOT_ALLOWED).header("Allow", String.join(", ", methods));
    }

    /** A response that is made before any route has matched does not come here by itself. */
    @ResponseFilter
    void after(HttpRequest<?> request, MutableHttpResponse<?> response) {
        HEADERS.forEach(response::header);
        if (!response.getHeaders().contains(POLICY)) {
            response.header(POLICY, Report.POLICY + "; frame-ancestors 'none'; sandbox");
        }
        Body.of(request).letGo(response);
        server.meters.count("limen.http.responses", 1, "status", Integer.toString(response.code()));
    }
}
