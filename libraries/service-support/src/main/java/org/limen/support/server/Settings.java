package org.limen.support.server;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.net.Credentials;
import org.limen.support.net.Reloading;
import org.limen.support.net.Token;
import org.limen.v1.JobLimits;

/** A server's settings: {@code --name=value} arguments, over {@code LIMEN_NAME} environment variables, over defaults. */
public final class Settings {
    static final List<String> NAMES = List.of(
            "host",
            "port",
            "management-port",
            "http-port",
            "http-names",
            "threads",
            "concurrent-calls",
            "queue-length",
            "inference-address",
            "nuisance-address",
            "targeting-address",
            "peer-wait-seconds",
            "token",
            "token-file",
            "oidc-issuer",
            "oidc-audience",
            "operators-file",
            "gateways-file",
            "tls-certificate",
            "tls-key",
            "tls-trust",
            "tls-server-name",
            "mutual-tls",
            "allow-unauthenticated",
            "drain-seconds",
            "otlp-endpoint",
            "job-store",
            "job-store-password",
            "job-store-password-file",
            "job-threads",
            "job-heartbeat-seconds",
            "job-retention-seconds",
            "max-job-seconds",
            "max-jobs",
            "max-jobs-per-caller",
            "max-store-mib",
            "max-store-mib-per-caller");

    private static final List<String> SECRETS = List.of("token", "job-store-password");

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
            if (!parts[0].startsWith("--") || !NAMES.contains(name) || SECRETS.contains(name)) {
                // Any user can read a process's arguments, so a secret is never one; nor is a stray argument echoed.
                throw InvalidInput.of(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "argument " + (i + 1) + " is not a setting. They are: "
                                + NAMES.stream()
                                        .filter(known -> !SECRETS.contains(known))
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

    public Duration drain() {
        return Duration.ofSeconds(number("drain-seconds", 60, 0, 86_400));
    }

    /** Jobs leave one slot to direct calls. */
    public int jobThreads() {
        return number("job-threads", Math.max(1, concurrentCalls() - 1), 1, concurrentCalls());
    }

    public Duration jobHeartbeat() {
        return Duration.ofSeconds(number("job-heartbeat-seconds", 3, 1, 600));
    }

    public JobLimits jobLimits() {
        int most = 999_999_999;
        return JobLimits.newBuilder()
                .setMaxJobs(number("max-jobs", 1_000, 1, most))
                .setMaxJobsPerCaller(number("max-jobs-per-caller", 200, 1, most))
                .setMaxBytes((long) number("max-store-mib", 10_240, 1, most) << 20)
                .setMaxBytesPerCaller((long) number("max-store-mib-per-caller", 2_048, 1, most) << 20)
                .setMaxRunSeconds(number("max-job-seconds", 0, 0, most))
                .setRetentionSeconds(number("job-retention-seconds", 7 * 86_400, 1, most))
                .build();
    }

    /** The password as it is now. */
    public Supplier<Optional<String>> jobStorePassword() {
        Path file = path("job-store-password-file");
        return file == null
                ? () -> Optional.ofNullable(text("job-store-password"))
                : new Reloading<>(
                        List.of(file),
                        texts -> texts.get(0).toStringUtf8().lines().findFirst());
    }

    public int number(String name, int fallback, int low, int high) {
        String value = values.getOrDefault(name, Integer.toString(fallback));
        if (!value.matches("\\d{1,9}")) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE, "--" + name, Text.quote(value) + " is not a whole number");
        }
        return InvalidInput.requireCount("--" + name, Integer.parseInt(value), low, high);
    }

    public boolean flag(String name) {
        String value = values.getOrDefault(name, "false");
        if (!value.equals("true") && !value.equals("false")) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE, "--" + name, Text.quote(value) + " is neither true nor false");
        }
        return value.equals("true");
    }

    public Credentials credentials() {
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

    Optional<Oidc> oidc() {
        String issuer = values.getOrDefault("oidc-issuer", "");
        String audience = values.getOrDefault("oidc-audience", "");
        if (issuer.isEmpty() != audience.isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD,
                    issuer.isEmpty() ? "--oidc-issuer" : "--oidc-audience",
                    "give both --oidc-issuer and --oidc-audience");
        }
        return issuer.isEmpty() ? Optional.empty() : Optional.of(new Oidc(issuer, audience));
    }

    /** The callers who may manage anyone's jobs, as they are now. */
    public Supplier<Set<String>> operators() {
        return callers("operators-file");
    }

    /** Those who may call for others, likewise. */
    Supplier<Set<String>> gateways() {
        return callers("gateways-file");
    }

    private Supplier<Set<String>> callers(String setting) {
        Path file = path(setting);
        return file == null
                ? Set::of
                : new Reloading<>(
                        List.of(file),
                        texts -> texts.get(0)
                                .toStringUtf8()
                                .lines()
                                .map(String::strip)
                                .collect(Collectors.toSet()));
    }

    public boolean authenticates() {
        return !credentials().tokens().isEmpty() || oidc().isPresent() || flag("mutual-tls");
    }

    /** Refuses an address beyond loopback unless callers must authenticate, or that is waived. */
    public InetAddress host() {
        String host = values.getOrDefault("host", "127.0.0.1");
        try {
            InetAddress address = InetAddress.getByName(host);
            if (!address.isLoopbackAddress() && !authenticates() && !flag("allow-unauthenticated")) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "--host",
                        "listening on " + Text.quote(host)
                                + " needs authentication: set --token-file, --oidc-issuer or --mutual-tls, or waive it with --allow-unauthenticated");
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
