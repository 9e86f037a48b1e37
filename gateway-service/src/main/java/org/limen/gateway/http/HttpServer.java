package org.limen.gateway.http;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableMap;
import com.google.common.net.HostAndPort;
import com.google.common.util.concurrent.Uninterruptibles;
import io.micronaut.context.ApplicationContext;
import io.micronaut.http.server.netty.NettyServerCustomizer;
import io.micronaut.runtime.server.EmbeddedServer;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.limen.support.Meters;
import org.limen.support.server.ServiceModule;
import org.limen.support.server.Settings;
import org.limen.support.server.SideDoor;
import org.slf4j.LoggerFactory;

/** The HTTP port. It has a Micronaut context of its own, so that it shares no route or setting with the management port. */
public final class HttpServer implements ServiceModule.Background {
    /** Only this context has the property, and so the routes. Micronaut reads LIMEN_* variables as properties under "limen". */
    static final String PROPERTY = "serves-gateway";

    private static final Duration LAST_WORD = Duration.ofSeconds(3);

    final SideDoor door;
    final Meters meters;
    final Origins origins;
    final int largestUpload;

    /** The requests that are being answered. */
    final AtomicInteger open = new AtomicInteger();

    private final Settings settings;
    private final Optional<SSLContext> tls;
    private final int port;
    private @Nullable ApplicationContext context;

    public HttpServer(ServiceModule.Host host, SideDoor door) {
        this.door = door;
        settings = host.settings();
        meters = host.meters();
        largestUpload = host.gatewayLimits().maxUploadBytes();
        port = settings.number("http-port", 0, 0, 65_535);
        tls = settings.credentials().forHttps();
        origins = new Origins(
                settings.authenticates(),
                Splitter.on(',')
                        .trimResults()
                        .omitEmptyStrings()
                        .splitToList(Ascii.toLowerCase(Strings.nullToEmpty(settings.text("http-names")))));
    }

    @Override
    public void start() {
        String host = settings.host().getHostAddress();
        context = ApplicationContext.builder()
                .banner(false)
                .deduceEnvironment(false)
                .singletons(this)
                .properties(ImmutableMap.<String, Object>builder()
                        .put(PROPERTY, true)
                        .put("micronaut.server.host", host)
                        .put("micronaut.server.port", port == 0 ? -1 : port)
                        .put("micronaut.server.idle-timeout", "60s")
                        // The gate refuses what is too large, in Limen's words; and Origins what is from another site.
                        .put("micronaut.server.max-request-size", Long.MAX_VALUE)
                        .put("micronaut.server.cors.localhost-pass-through", true)
                        .put("micronaut.server.netty.compression-threshold", -1)
                        .put("micronaut.metrics.enabled", false)
                        .put("endpoints.health.enabled", false)
                        .put("endpoints.prometheus.enabled", false)
                        .buildOrThrow())
                .start();
        EmbeddedServer server = context.getBean(EmbeddedServer.class);
        boolean mutual = settings.flag("mutual-tls");
        tls.ifPresent(keys -> ((NettyServerCustomizer.Registry) server).register(new Encryption(keys, mutual, null)));
        LoggerFactory.getLogger("limen")
                .info(
                        "the web page is at {}://{}/",
                        tls.isPresent() ? "https" : "http",
                        HostAndPort.fromParts(host, server.start().getPort()));
    }

    /** The drain ends the calls; this waits until their answers have been handed over. */
    @Override
    public void stop() {
        long end = System.nanoTime() + settings.drain().plus(LAST_WORD).toNanos();
        do {
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(200));
        } while (open.get() > 0 && end - System.nanoTime() > 0);
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(500));
        if (context != null) {
            context.close();
        }
    }

    /** Micronaut's own TLS would not read the files again when they change. A missing certificate is refused call by call. */
    private record Encryption(
            SSLContext keys, boolean mutual, @Nullable Channel connection) implements NettyServerCustomizer {
        @Override
        public NettyServerCustomizer specializeForChannel(Channel channel, ChannelRole role) {
            return new Encryption(keys, mutual, role == ChannelRole.CONNECTION ? channel : null);
        }

        @Override
        public void onInitialPipelineBuilt() {
            if (connection != null) {
                SSLEngine engine = keys.createSSLEngine();
                engine.setUseClientMode(false);
                engine.setWantClientAuth(mutual);
                connection.pipeline().addFirst(new SslHandler(engine));
            }
        }
    }
}
