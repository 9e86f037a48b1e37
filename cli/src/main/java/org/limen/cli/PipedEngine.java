package org.limen.cli;

import com.google.rpc.ErrorInfo;
import io.grpc.StatusRuntimeException;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.limen.core.message.Text;
import org.limen.core.work.Parallel;
import org.limen.support.Errors;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/**
 * The R package's engine. It reads one length-prefixed {@link RunRequest} from standard input, so that no data touch the
 * disk, and stops if that input then ends. Each event is a line of standard error, with tabs between its parts:
 * {@code progress FRACTION STAGE}, {@code notice CODE MESSAGE}, {@code error REASON COLUMN ROW MESSAGE}, and last {@code done}.
 */
public final class PipedEngine {
    private PipedEngine() {}

    public static void main(String[] args) throws IOException {
        PrintWriter events = Limen.writer(FileDescriptor.err);
        RunRequest request = RunRequest.parseDelimitedFrom(System.in);
        if (request == null) {
            return;
        }
        Parallel.daemons("limen-lifeline").newThread(LocalEngine::endWithCaller).start();
        Terminal terminal = Terminal.of(
                new Terminal.Caller(request, event -> send(events, event), failure -> send(events, failure)),
                Limen.writer(FileDescriptor.out));
        int code = Limen.run(terminal, request.getArgumentsList().toArray(String[]::new));
        terminal.out().flush();
        send(events, "done");
        System.exit(code);
    }

    private static void send(PrintWriter events, RunResponse event) {
        if (event.hasProgress()) {
            send(
                    events,
                    "progress",
                    Text.number(event.getProgress().getFraction()),
                    event.getProgress().getStage());
        } else {
            send(
                    events,
                    "notice",
                    event.getNotice().getCode(),
                    event.getNotice().getMessage());
        }
    }

    private static void send(PrintWriter events, StatusRuntimeException failure) {
        ErrorInfo info = Errors.info(failure);
        send(
                events,
                "error",
                info.getReason(),
                info.getMetadataOrDefault("column", ""),
                info.getMetadataOrDefault("row", ""),
                String.valueOf(failure.getStatus().getDescription()));
    }

    private static void send(PrintWriter events, String... parts) {
        events.print(Arrays.stream(parts).map(Text::printable).collect(Collectors.joining("\t", "", "\n")));
        events.flush();
    }
}
