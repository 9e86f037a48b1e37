package org.limen.support.server;

import com.google.common.base.Throwables;
import io.grpc.Server;
import io.micronaut.context.ApplicationContext;
import io.micronaut.runtime.server.EmbeddedServer;
import java.io.IOException;
import java.security.Security;
import java.util.List;
import java.util.Map;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.net.Reloading;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Starts the Micronaut application around a {@link GrpcServer}, and runs it until the process is told to stop. */
public final class Launcher {
    private static final double MIB = 1 << 20;

    private Launcher() {}

    /** The {@code main} of a service's own jar. */
    public static void runJar(String[] arguments, int port, int managementPort) {
        try {
            run(
                    List.of(arguments),
                    Map.of("port", Integer.toString(port), "management-port", Integer.toString(managementPort)));
        } catch (InvalidInput | IOException e) {
            System.err.println("limen: " + Text.printable(String.valueOf(e.getMessage())));
            System.exit(e instanceof InvalidInput ? 2 : 1);
        }
    }

    /** Without a {@code management-port}, no web server starts. */
    public static void run(List<String> arguments, Map<String, String> defaults) throws IOException {
        Settings settings = new Settings(arguments, System.getenv(), defaults);
        String host = settings.host().getHostAddress();
        int managementPort = settings.number("management-port", 0, 0, 65_535);
        settings.drain();
        // gRPC logs through the JDK, as stack traces that can quote a caller's headers.
        java.util.logging.LogManager.getLogManager().reset();
        Security.setProperty("networkaddress.cache.ttl", "5");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        Logger log = LoggerFactory.getLogger("limen");
        // The filter is the JDK's shortest way to hear a logger.
        Reloading.LOG.setFilter(line -> {
            log.atLevel(line.getLevel().equals(java.util.logging.Level.INFO) ? Level.INFO : Level.WARN)
                    .log(line.getMessage());
            return false;
        });
        try {
            ApplicationContext context = ApplicationContext.builder()
                    .banner(false)
                    .deduceEnvironment(false)
                    .singletons(settings)
                    .properties(Map.of(
                            "micronaut.server.host",
                            host,
                            "micronaut.server.port",
                            managementPort == 0 ? -1 : managementPort))
                    .start();
            GrpcServer grpc = context.getBean(GrpcServer.class);
            if (settings.text("management-port") != null) {
                managementPort = context.getBean(EmbeddedServer.class).start().getPort();
            }
            // Micronaut's own hook would stop the probes' web server first; they must keep answering during the drain.
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(grpc, context, log)));
            Server server = grpc.start();
            log.info(
                    "listening on {}:{}{}",
                    host,
                    server.getPort(),
                    managementPort == 0 ? "" : ", management port " + managementPort);
            log.info(
                    "a call may use {} MiB, and a request {} MiB",
                    Math.round(grpc.limits().callBytes() / MIB),
                    Math.round(grpc.limits().maxMessageBytes() / MIB));
            server.awaitTermination();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | IOException e) {
            for (Throwable cause : Throwables.getCausalChain(e)) {
                Throwables.throwIfInstanceOf(cause, InvalidInput.class);
            }
            throw new IOException(
                    "the server could not start on " + host + ":" + settings.text("port")
                            + (managementPort == 0 ? "" : " and :" + managementPort) + ": "
                            + Throwables.getRootCause(e).getMessage(),
                    e);
        }
    }

    private static void stop(GrpcServer grpc, ApplicationContext context, Logger log) {
        if (grpc.isReady()) {
            log.info("draining");
        }
        try {
            grpc.drain();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        context.close();
    }
}
