package org.limen.gateway.http;

import com.google.common.base.Ascii;
import com.google.common.net.InetAddresses;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.limen.support.Errors;

/**
 * Keeps another site's page from using a visitor's browser to reach this server.
 *
 * @param authenticates whether callers need a token or a certificate
 * @param names the host names that it may be called by without one, beside localhost
 */
record Origins(boolean authenticates, List<String> names) {
    /** Why a request is refused, if it is. {@code headers} gives empty for one that is absent. */
    Optional<StatusRuntimeException> refusal(UnaryOperator<String> headers, boolean opensPage) {
        String host = Ascii.toLowerCase(headers.apply("Host"));
        String name = host.replaceFirst(":\\d*$", "");
        // A site can point a name of its own at 127.0.0.1, and its page then counts as this server's.
        if (!authenticates
                && !name.equals("localhost")
                && !InetAddresses.isUriInetAddress(name)
                && !names.contains(name)) {
            return denied(
                    "UNKNOWN_HOST",
                    "this server asks for no credentials, so it answers only to localhost, to addresses, and to the names in its setting http-names");
        }
        String site = headers.apply("Sec-Fetch-Site");
        String origin = Ascii.toLowerCase(headers.apply("Origin"));
        boolean own = site.isEmpty()
                ? origin.isEmpty() || origin.equals("http://" + host) || origin.equals("https://" + host)
                : site.equals("same-origin") || site.equals("none");
        return own || opensPage
                ? Optional.empty()
                : denied("CROSS_SITE", "a page of another site may not call this server");
    }

    private static Optional<StatusRuntimeException> denied(String reason, String problem) {
        return Optional.of(Errors.of(Status.Code.PERMISSION_DENIED, reason, problem));
    }
}
