package org.limen.support.server;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.net.Credentials;
import org.limen.support.net.Token;

/** A server's settings: {@code --name=value} arguments, over {@code LIMEN_NAME} environment variables, over defaults. */
public final class Settings {
    static final List<String> NAMES = List.of(
            "host",
            "port",
            "management-port",
            "threads",
            "concurrent-calls",
            "queue-length",
            "nuisance-address",
            "targeting-address",
            "peer-wait-seconds",
            "token",
            "token-file",
            "tls-certificate",
            "tls-key",
            "tls-trust",
            "tls-server-name",
            "mutual-tls",
            "allow-unauthenticated",
            "drain-seconds",
            "otlp-endpoint");

    private final Map<String, String> values = new HashMap<>();

    public Settings(List<String> arguments, Map<String, String> environment, Map<String, String> defaults) {
        values.putAll(defaults);
        for (String name : NAMES) {
            String value =
                    environment.get("LIMEN_" + name.toUpperCase(Locale.ROOT).replace('-', '_'));
            if (value != null) {
                values.put(name, value);
            }
        }
        for (int i = 0; i < arguments.size(); i++) {
            String[] parts = arguments.get(i).split("=", 2);
            String name = parts[0].replaceFirst("^--", "");
            if (!parts[0].startsWith("--") || !NAMES.contains(name) || name.equals("token")) {
                // Any user can read a process's arguments, so a token is never one; nor is a stray argument echoed.
                throw InvalidInput.of(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "argument " + (i + 1) + " is not a setting. They are: "
                                + NAMES.stream()
                                        .filter(known -> !known.equals("token"))
                                        .map(known -> "--" + known)
                                        .collect(Collectors.joining(", ")));
            }
            boolean valueFollows = parts.length == 1
                    && i + 1 < arguments.size()
                    && !arguments.get(i + 1).startsWith("--");
            values.put(name, parts.length == 2 ? parts[1] : valueFollows ? arguments.get(++i) : "true");
        }
    }

    public @Nullable String text(String name) {
        return values.get(name);
    }

    public int threads() {
        return number("threads", Runtime.getRuntime().availableProcessors(), 1, 1024);
    }

    /** More calls at once would each get less of the heap. */
    int concurrentCalls() {
        return number("concurrent-calls", Math.max(2, Math.min(4, threads())), 1, 1024);
    }

    /** The default outlasts a rollout, whose DNS answers can be stale for 30 seconds. */
    Duration peerWait() {
        return Duration.ofSeconds(number("peer-wait-seconds", 90, 0, 86_400));
    }

    int number(String name, int fallback, int low, int high) {
        String value = values.getOrDefault(name, Integer.toString(fallback));
        if (!value.matches("\\d{1,9}")) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE, "--" + name, Text.quote(value) + " is not a whole number");
        }
        return InvalidInput.requireCount("--" + name, Integer.parseInt(value), low, high);
    }

    boolean flag(String name) {
        String value = values.getOrDefault(name, "false");
        if (!value.equals("true") && !value.equals("false")) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE, "--" + name, Text.quote(value) + " is neither true nor false");
        }
        return value.equals("true");
    }

    Credentials credentials() {
        Credentials credentials = new Credentials(
                Credentials.tokens(path("token-file"), text("token")),
                false,
                path("tls-trust"),
                path("tls-certificate"),
                path("tls-key"),
                text("tls-server-name"));
        if (flag("mutual-tls") && (credentials.certificate() == null || credentials.trust() == null)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD,
                    "--mutual-tls",
                    "it needs --tls-certificate, --tls-key and --tls-trust");
        }
        return credentials;
    }

    /** The tokens as they are now; there are none if callers need none. */
    Supplier<List<Token>> tokens() {
        Path file = path("token-file");
        List<Token> fixed = credentials().tokens().stream().map(Token::unnamed).toList();
        return file == null ? () -> fixed : Token.in(file);
    }

    /** Refuses an address beyond loopback unless callers must authenticate, or that is waived. */
    InetAddress host() {
        String host = values.getOrDefault("host", "127.0.0.1");
        try {
            InetAddress address = InetAddress.getByName(host);
            if (!address.isLoopbackAddress()
                    && credentials().tokens().isEmpty()
                    && !flag("mutual-tls")
                    && !flag("allow-unauthenticated")) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "--host",
                        "listening on " + Text.quote(host)
                                + " needs authentication: set --token-file or --mutual-tls, or waive it with --allow-unauthenticated");
            }
            return address;
        } catch (UnknownHostException e) {
            throw InvalidInput.field(InvalidInput.Reason.OUT_OF_RANGE, "--host", Text.quote(host) + " is not known");
        }
    }

    private @Nullable Path path(String name) {
        String value = values.get(name);
        return value == null ? null : Path.of(value);
    }
}
