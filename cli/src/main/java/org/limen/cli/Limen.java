package org.limen.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.runner.Failures;
import org.limen.runner.command.AnalyzeCommand;
import org.limen.runner.command.InspectCommand;
import org.limen.runner.command.JobsCommand;
import org.limen.runner.command.ReportCommand;
import org.limen.runner.command.Terminal;
import org.limen.runner.command.ValidateCommand;
import org.limen.support.Errors;
import org.limen.support.Version;
import org.limen.v1.Failure;
import picocli.CommandLine;

/** The {@code limen} command. */
@CommandLine.Command(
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
        if (args.length == 0 || !args[0].equals("serve")) {
            silenceLibraries();
        }
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("analyze", () -> Flags.of(new AnalyzeCommand(), terminal));
        commands.put("validate", () -> Flags.of(new ValidateCommand(), terminal));
        commands.put("jobs", () -> jobs(terminal));
        commands.put("inspect", () -> Flags.of(new InspectCommand(), terminal));
        commands.put("report", () -> Flags.of(new ReportCommand(), terminal));
        commands.put("simulate", () -> SimulateCommand.of(terminal));
        commands.put("serve", ServeCommand::new);
        CommandLine line = new CommandLine(new Limen());
        // Each command costs start-up time to set up, so only the one asked for is.
        commands.forEach((name, command) -> {
            if (args.length == 0 || name.equals(args[0]) || !commands.containsKey(args[0])) {
                line.addSubcommand(name, command.get());
            }
        });
        line.getSubcommands().values().forEach(Flags::listByTopic);
        line.setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, given) -> fail(
                        terminal,
                        InvalidInput.of(
                                InvalidInput.Reason.WRONG_TYPE,
                                e.getMessage() + "; see '"
                                        + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'")))
                .setExecutionExceptionHandler((e, command, parsed) -> fail(terminal, e));
        int code;
        try {
            code = line.execute(args);
        } catch (OutOfMemoryError e) {
            code = fail(terminal, e);
        }
        terminal.err().flush();
        return terminal.out().checkError() && code == 0
                ? fail(terminal, new IOException("the results could not be written to standard output"))
                : code;
    }

    /** They would log to standard output, and take their time starting to. Only a server keeps a log. */
    static void silenceLibraries() {
        System.setProperty("org.apache.commons.logging.LogFactory", "org.apache.commons.logging.impl.LogFactoryImpl");
        System.setProperty("org.apache.commons.logging.Log", "org.apache.commons.logging.impl.NoOpLog");
        System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
        System.setProperty("slf4j.internal.verbosity", "WARN");
    }

    private static CommandLine.Model.CommandSpec jobs(Terminal terminal) {
        CommandLine.Model.CommandSpec jobs = CommandLine.Model.CommandSpec.create();
        jobs.usageMessage()
                .description(
                        "Lists, waits for, cancels or deletes the jobs that 'limen analyze --detach' gave a server.");
        Stream.of(JobsCommand.values())
                .forEach(command -> jobs.addSubcommand(command.word(), Flags.of(command, terminal)));
        return jobs;
    }

    private static int fail(Terminal terminal, Throwable thrown) {
        Failure failure = Failures.of(thrown, terminal.spelling());
        terminal.say("limen: " + failure.getMessage());
        terminal.caller()
                .ifPresent(caller ->
                        caller.failure().accept(Errors.reworded(Failures.status(thrown), failure.getMessage())));
        return failure.getBadInput() ? BAD_INPUT : FAILURE;
    }

    static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8));
    }
}
