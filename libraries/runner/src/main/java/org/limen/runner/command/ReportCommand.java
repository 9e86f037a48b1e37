package org.limen.runner.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.report.Exports;
import org.limen.report.FileContent;
import org.limen.report.ResultFolder;
import org.limen.runner.Arguments;
import org.limen.runner.Option;
import org.limen.runner.Styles;
import org.limen.v1.ResultFile;
import org.limen.v1.RunOptions;

/** {@code limen report}. */
public final class ReportCommand implements Command {
    @Override
    public String summary() {
        return "Draws the tables, figures and report of a saved result.json again, in another style if asked.";
    }

    @Override
    public List<Option> options() {
        return Stream.concat(Stream.of(Option.OUT, Option.EXPORT), Command.under(Option.Topic.FIGURES).stream())
                .toList();
    }

    @Override
    public String help(Option option) {
        return option == Option.OUT ? "Where to write (default: beside FILE)." : option.help;
    }

    @Override
    public Optional<Operand> operand() {
        return Optional.of(new Operand("FILE", "A result.json from 'limen analyze'.", true));
    }

    @Override
    public void run(Terminal terminal, Arguments arguments) throws IOException {
        RunOptions run = arguments.run();
        Map<String, FileContent> files =
                ResultFolder.files(restyled(terminal, arguments), new Exports(run.getExportList()), terminal::warn);
        if (!run.hasOut()) {
            files.remove(ResultFolder.JSON);
        }
        Path folder = run.hasOut()
                ? Path.of(run.getOut())
                : Path.of(terminal.workspace().lasting(arguments.file())).resolveSibling("");
        terminal.workspace().folder(Option.OUT, folder.toString()).writeResult(files, terminal::warn);
        terminal.say("wrote " + folder.resolve(ResultFolder.REPORT));
    }

    static ResultFile restyled(Terminal terminal, Arguments arguments) {
        return Styles.apply(arguments.plan().getStyle(), terminal.workspace().result(arguments.file()).toBuilder())
                .build();
    }
}
