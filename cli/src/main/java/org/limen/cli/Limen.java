package org.limen.cli;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.limen.core.message.InvalidInput;
import org.limen.support.Errors;
import org.limen.support.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code limen} command. */
@Command(
        name = "limen",
        description = "Estimates the risk if everyone's marker were at least v, with simultaneous bands.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Limen.Release.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100)
public final class Limen {
    private static final int BAD_INPUT = 2;
    private static final int FAILURE = 1;

    private Limen() {}

    static final class Release implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"limen " + Version.NUMBER};
        }
    }

    public static void main(String[] args) {
        System.exit(run(
                new Terminal(
                        System.in,
                        writer(FileDescriptor.out),
                        writer(FileDescriptor.err),
                        Boolean.getBoolean("limen.terminal")),
                args));
    }

    /** Runs a command and returns its exit code. */
    static int run(Terminal terminal, String... args) {
        // Libraries would log to standard output, and take their time starting to. Only a server keeps a log.
        if (args.length == 0 || !args[0].equals("serve")) {
            System.setProperty(
                    "org.apache.commons.logging.LogFactory", "org.apache.commons.logging.impl.LogFactoryImpl");
            System.setProperty("org.apache.commons.logging.Log", "org.apache.commons.logging.impl.NoOpLog");
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
        }
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("analyze", () -> new AnalyzeCommand(terminal));
        commands.put("inspect", () -> new InspectCommand(terminal));
        commands.put("report", () -> new ReportCommand(terminal));
        commands.put("simulate", () -> new SimulateCommand(terminal));
        commands.put("serve", ServeCommand::new);
        CommandLine line = new CommandLine(new Limen());
        // Each command costs start-up time to set up, so only the one asked for is.
        commands.forEach((name, command) -> {
            if (args.length == 0 || name.equals(args[0]) || !commands.containsKey(args[0])) {
                line.addSubcommand(name, command.get());
            }
        });
        line.getSubcommands().values().forEach(HelpPage::group);
        line.setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, given) -> fail(
                        terminal,
                        e.getMessage() + "; see '"
                                + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'",
                        BAD_INPUT))
                .setExecutionExceptionHandler((e, command, parsed) -> fail(terminal, e));
        int code;
        try {
            code = line.execute(args);
        } catch (OutOfMemoryError e) {
            code = fail(terminal, e);
        }
        terminal.err().flush();
        return terminal.out().checkError() && code == 0
                ? fail(terminal, "the results could not be written to standard output", FAILURE)
                : code;
    }

    private static int fail(Terminal terminal, Throwable failure) {
        if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            return fail(terminal, String.valueOf(failure.getMessage()), FAILURE);
        }
        StatusRuntimeException status = Errors.from(failure);
        Status.Code code = status.getStatus().getCode();
        String reason = Errors.info(status).getReason();
        String message = Flags.translate(String.valueOf(status.getStatus().getDescription()));
        if (reason.isEmpty()) {
            Throwable cause = status.getCause();
            message = "the call to the server failed (" + code + "): " + (cause == null ? message : cause.getMessage());
        }
        return fail(
                terminal,
                message,
                code == Status.Code.INVALID_ARGUMENT || reason.equals(InvalidInput.Reason.LIMIT_EXCEEDED.name())
                        ? BAD_INPUT
                        : FAILURE);
    }

    private static int fail(Terminal terminal, String message, int code) {
        terminal.say("limen: " + message);
        return code;
    }

    private static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8));
    }
}
