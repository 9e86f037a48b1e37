package org.limen.cli;

import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.Context;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import org.limen.core.work.Parallel;
import org.limen.report.Content;
import org.limen.report.WholeFiles;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/**
 * The R package's engine, which stays warm between calls. R has no gRPC, so each call is one connection on loopback. The
 * caller sends its secret, and the engine answers with its own, so that neither talks to a stranger. Then come one
 * {@link RunRequest} and each {@link RunResponse}, with their lengths before them. Hanging up cancels the call.
 */
public final class SocketEngine {
    private static final int GREETING_MILLIS = 10_000;
    private static final int WATCH_MILLIS = 250;

    private SocketEngine() {}

    /**
     * The arguments are the id of the process to end with, and a file in a private folder. The port, this process's id
     * and the two secrets are written there, one to a line.
     */
    public static void main(String[] args) throws IOException {
        Limen.silenceLibraries();
        ThreadFactory threads = Parallel.daemons("limen-engine");
        threads.newThread(() -> endWith(Long.parseLong(args[0]))).start();
        String theirs = LocalEngine.secret();
        String ours = LocalEngine.secret();
        try (ServerSocket server = new ServerSocket(0, 128, InetAddresses.forString("127.0.0.1"))) {
            Path greeting = Path.of(args[1]);
            WholeFiles.write(
                    greeting.resolveSibling(""),
                    Map.of(
                            String.valueOf(greeting.getFileName()),
                            Content.of(server.getLocalPort() + "\n"
                                    + ProcessHandle.current().pid() + "\n" + theirs + "\n" + ours + "\n")),
                    stale -> false);
            while (true) {
                Socket caller = server.accept();
                threads.newThread(() -> serve(caller, theirs, ours, threads)).start();
            }
        }
    }

    private static void serve(Socket caller, String theirs, String ours, ThreadFactory threads) {
        try (caller;
                Context.CancellableContext call = Context.ROOT.withCancellation()) {
            caller.setSoTimeout(GREETING_MILLIS);
            caller.setTcpNoDelay(true);
            InputStream in = caller.getInputStream();
            OutputStream out = caller.getOutputStream();
            if (!MessageDigest.isEqual(in.readNBytes(theirs.length()), theirs.getBytes(StandardCharsets.US_ASCII))) {
                return;
            }
            out.write(ours.getBytes(StandardCharsets.US_ASCII));
            caller.setSoTimeout(0);
            RunRequest request = RunRequest.parseDelimitedFrom(in);
            if (request != null) {
                threads.newThread(() -> cancelAtEnd(in, call)).start();
                call.run(() -> PackageCalls.answer(request, event -> send(event, out, call)));
            }
        } catch (IOException gone) {
            // Nobody is left to tell.
        }
    }

    private static void cancelAtEnd(InputStream in, Context.CancellableContext call) {
        try (call) {
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException closed) {
            // That is an end too.
        }
    }

    private static void send(RunResponse event, OutputStream out, Context.CancellableContext call) {
        try {
            synchronized (out) {
                event.writeDelimitedTo(out);
            }
        } catch (IOException gone) {
            call.close();
        }
    }

    /** A process that has ended but was not waited for still counts as alive, but no longer has a program. */
    private static void endWith(long id) {
        Optional<ProcessHandle> owner = ProcessHandle.of(id);
        boolean showsProgram =
                owner.flatMap(process -> process.info().command()).isPresent();
        while (owner.filter(process -> process.isAlive()
                        && (!showsProgram || process.info().command().isPresent()))
                .isPresent()) {
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(WATCH_MILLIS));
        }
        System.exit(0);
    }
}
