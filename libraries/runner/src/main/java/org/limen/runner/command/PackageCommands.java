package org.limen.runner.command;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.runner.Arguments;
import org.limen.runner.Factors;
import org.limen.runner.Failures;
import org.limen.runner.Option;
import org.limen.runner.PackageArguments;
import org.limen.runner.Workspace;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/** Runs what Python or R asks for by a command's name and a plan. */
public final class PackageCommands {
    private static final int OUTPUT_PIECE = 1 << 18;

    private PackageCommands() {}

    /** The last event is a failure, whose cause is returned too, or "done". */
    @CanIgnoreReturnValue
    public static Optional<Throwable> answer(Workspace workspace, RunRequest request, Consumer<RunResponse> events) {
        StringWriter out = new StringWriter();
        Terminal terminal = Terminal.of(workspace, new Terminal.Caller(request, events, failure -> {}), out);
        try {
            command(request.getCommand())
                    .run(terminal, PackageArguments.read(request.getOperand(), request.getPlanList()));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            events.accept(RunResponse.newBuilder()
                    .setFailure(new Factors(request.getFactorsList())
                            .explained(
                                    Failures.of(e, terminal.spelling()),
                                    request.getPlanList().stream()
                                            .filter(argument ->
                                                    argument.getName().equals(Option.MARKER.argument()))
                                            .flatMap(argument -> argument.getValuesList().stream())
                                            .toList()))
                    .build());
            return Optional.of(e);
        }
        send(out.toString(), events);
        events.accept(RunResponse.newBuilder().setDone(true).build());
        return Optional.empty();
    }

    private interface Action {
        void run(Terminal terminal, Arguments arguments) throws IOException;
    }

    private static Action command(String name) {
        Map<String, Action> commands = new TreeMap<>(Map.of(
                "analyze",
                new AnalyzeCommand()::run,
                "report",
                new ReportCommand()::run,
                "save",
                SavedCommands::save,
                "plot",
                SavedCommands::plot,
                "figures",
                SavedCommands::figures,
                "covariance",
                SavedCommands::covariance));
        Stream.of(JobsCommand.values()).forEach(command -> commands.put("jobs " + command.word(), command::run));
        return Optional.ofNullable(commands.get(name))
                .orElseThrow(() -> InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "command",
                        "it must be one of " + String.join(", ", commands.keySet())));
    }

    /** Pieces end with a line, so that none splits a character. */
    public static void send(String text, Consumer<RunResponse> events) {
        for (int from = 0, to; from < text.length(); from = to) {
            int end = text.indexOf('\n', from + OUTPUT_PIECE);
            to = end < 0 ? text.length() : end + 1;
            events.accept(
                    RunResponse.newBuilder().setOutput(text.substring(from, to)).build());
        }
    }
}
