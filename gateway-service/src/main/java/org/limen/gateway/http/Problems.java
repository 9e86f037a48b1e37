package org.limen.gateway.http;

import com.google.gson.JsonObject;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import java.util.List;
import java.util.Objects;
import org.limen.support.Errors;

/** Errors as RFC 9457 has them, with the reason, the option, the column and the row that gRPC gives. */
final class Problems {
    private static final String TYPE = "application/problem+json";

    private Problems() {}

    static MutableHttpResponse<byte[]> response(StatusRuntimeException failure) {
        return head(failure).contentType(TYPE).body(Json.line(body(failure)));
    }

    /** The status and the headers alone. */
    static MutableHttpResponse<byte[]> head(StatusRuntimeException failure) {
        MutableHttpResponse<byte[]> response = HttpResponse.status(status(failure));
        RetryInfo retry = Errors.detail(failure, RetryInfo.getDefaultInstance());
        if (retry.hasRetryDelay()) {
            response.header("Retry-After", Long.toString(retry.getRetryDelay().getSeconds()));
        }
        return response.status() == HttpStatus.UNAUTHORIZED ? response.header("WWW-Authenticate", "Bearer") : response;
    }

    static JsonObject body(StatusRuntimeException failure) {
        ErrorInfo info = Errors.info(failure);
        JsonObject problem = problem(
                status(failure),
                info.getReason().isEmpty() ? failure.getStatus().getCode().name() : info.getReason(),
                Objects.requireNonNullElse(failure.getStatus().getDescription(), "the server is stopping; call again"));
        for (String name : List.of("option", "field", "column")) {
            if (!info.getMetadataOrDefault(name, "").isEmpty()) {
                problem.addProperty(name, info.getMetadataOrThrow(name));
            }
        }
        if (info.containsMetadata("row")) {
            problem.addProperty("row", Long.valueOf(info.getMetadataOrThrow("row")));
        }
        return problem;
    }

    static MutableHttpResponse<byte[]> noRoute(HttpStatus status) {
        return HttpResponse.status(status)
                .contentType(TYPE)
                .body(Json.line(
                        problem(status, "NO_SUCH_ROUTE", "no route takes this request; /v1/openapi.json lists them")));
    }

    private static JsonObject problem(HttpStatus status, String reason, String detail) {
        JsonObject problem = new JsonObject();
        problem.addProperty("type", "about:blank");
        problem.addProperty("title", status.getReason());
        problem.addProperty("status", status.getCode());
        problem.addProperty("detail", detail);
        problem.addProperty("reason", reason);
        return problem;
    }

    private static HttpStatus status(StatusRuntimeException failure) {
        return switch (Errors.info(failure).getReason()) {
            case "LIMIT_EXCEEDED" -> HttpStatus.REQUEST_ENTITY_TOO_LARGE;
            case "UPLOAD_STALLED" -> HttpStatus.REQUEST_TIMEOUT;
            case "OUT_OF_MEMORY" -> HttpStatus.SERVICE_UNAVAILABLE;
            default ->
                switch (failure.getStatus().getCode()) {
                    case INVALID_ARGUMENT, OUT_OF_RANGE, CANCELLED -> HttpStatus.BAD_REQUEST;
                    case UNAUTHENTICATED -> HttpStatus.UNAUTHORIZED;
                    case PERMISSION_DENIED -> HttpStatus.FORBIDDEN;
                    case NOT_FOUND -> HttpStatus.NOT_FOUND;
                    case FAILED_PRECONDITION, ABORTED, ALREADY_EXISTS -> HttpStatus.CONFLICT;
                    case RESOURCE_EXHAUSTED -> HttpStatus.TOO_MANY_REQUESTS;
                    case UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
                    case DEADLINE_EXCEEDED -> HttpStatus.GATEWAY_TIMEOUT;
                    default -> HttpStatus.INTERNAL_SERVER_ERROR;
                };
        };
    }
}
