package org.limen.gateway.http;

import com.google.common.io.Resources;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.net.URL;
import java.util.Map;
import org.limen.report.Report;

/** Serves the web page. Its files hold no data, so they need no credentials. */
@Controller
@Requires(property = HttpServer.PROPERTY)
@Produces(MediaType.ALL)
final class Page {
    /** The report is shown in a frame, which inherits this. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self' " + Report.STYLE_HASH
            + "; connect-src 'self'; img-src data:; frame-src blob:; frame-ancestors 'self'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";

    private static final Map<String, String> TYPES =
            Map.of("css", "text/css", "csv", "text/csv", "js", "text/javascript", "toml", "application/toml");

    @Get
    HttpResponse<?> index() throws IOException {
        return HttpResponse.ok(Resources.toByteArray(Resources.getResource("org/limen/gateway/page/index.html")))
                .contentType("text/html; charset=utf-8")
                .header("Content-Security-Policy", POLICY);
    }

    @Get("/page/{name}")
    HttpResponse<?> file(@PathVariable String name) throws IOException {
        String type = TYPES.get(name.replaceFirst("^[a-z-]+\\.", ""));
        URL file = type == null ? null : Page.class.getResource("/org/limen/gateway/page/" + name);
        return file == null
                ? Problems.noRoute(HttpStatus.NOT_FOUND)
                : HttpResponse.ok(Resources.toByteArray(file)).contentType(type + "; charset=utf-8");
    }
}
