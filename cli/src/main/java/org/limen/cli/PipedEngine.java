package org.limen.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.limen.core.work.Parallel;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/**
 * The R package's engine. It reads one {@link RunRequest} from standard input, so that no data touch the disk, and stops
 * if that input then ends. It writes each {@link RunResponse} to standard output. Every message has its length before it.
 */
public final class PipedEngine {
    private PipedEngine() {}

    public static void main(String[] args) throws IOException {
        Limen.silenceLibraries();
        RunRequest request = RunRequest.parseDelimitedFrom(System.in);
        if (request == null) {
            return;
        }
        Parallel.daemons("limen-lifeline").newThread(LocalEngine::endWithCaller).start();
        PackageCalls.answer(request, PipedEngine::send);
        System.exit(0);
    }

    private static synchronized void send(RunResponse event) {
        try {
            event.writeDelimitedTo(System.out);
            System.out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
