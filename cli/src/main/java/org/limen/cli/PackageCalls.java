package org.limen.cli;

import io.grpc.StatusRuntimeException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.runner.LocalWorkspace;
import org.limen.runner.Workspace;
import org.limen.runner.command.PackageCommands;
import org.limen.runner.command.Terminal;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/** Answers a package's request with events. Python sends it over gRPC, and R over a socket. */
final class PackageCalls {
    private PackageCalls() {}

    /** A request that gives a command line's words fails by throwing; any other ends with a failure, or with "done". */
    static void answer(RunRequest request, Consumer<RunResponse> events) {
        Workspace workspace = new LocalWorkspace(InputStream.nullInputStream());
        if (!request.getCommand().isEmpty()) {
            PackageCommands.answer(workspace, request, events);
            return;
        }
        if (request.getArgumentsCount() == 0
                || !Set.of("analyze", "report", "jobs").contains(request.getArguments(0))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE, "arguments", "the first must be analyze, report or jobs");
        }
        List<StatusRuntimeException> failures = new ArrayList<>();
        StringWriter out = new StringWriter();
        Limen.run(
                Terminal.of(workspace, new Terminal.Caller(request, events, failures::add), out),
                request.getArgumentsList().toArray(String[]::new));
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
        PackageCommands.send(out.toString(), events);
    }
}
