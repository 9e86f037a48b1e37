package org.limen.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import java.nio.file.Path;
import org.limen.v1.ResultFile;
import org.limen.cli.output.ResultFiles;
/** {@code limen report}. */
@Command(description = "Draws the tables, figures and report of a saved result.json again.")
final class ReportCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "A result.json from 'limen analyze'.")
    Path source = Path.of("");

    @Option(names = "--out", paramLabel = "DIR", description = "Where to write (default: beside FILE).")
    @Nullable Path out;

    ReportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        ResultFile file = ResultFiles.read(source);
        terminal.say("wrote " + ResultFolder.write(out == null ? source.toAbsolutePath().resolveSibling("") : out, file, out != null));
        return 0;
    }
}
