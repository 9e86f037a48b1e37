package org.limen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.limen.report.ResultFiles;
import org.limen.report.ResultFolder;
import org.limen.v1.ResultFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code limen report}. */
@Command(description = "Draws the tables, figures and report of a saved result.json again, in another style if asked.")
final class ReportCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "A result.json from 'limen analyze'.")
    Path source = Path.of("");

    @Option(names = "--out", paramLabel = "DIR", description = "Where to write (default: beside FILE).")
    @Nullable
    Path out;

    @Mixin
    StyleFlags style = new StyleFlags();

    ReportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        ResultFile file = style.applyTo(ResultFiles.read(source).toBuilder()).build();
        terminal.say("wrote "
                + ResultFolder.write(
                        out == null ? source.toAbsolutePath().resolveSibling("") : out, file, out != null, Map.of()));
        return 0;
    }
}
