package org.limen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.Model;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.cli.simulate.Simulator;
import org.limen.cli.simulate.StudySummary;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.report.Content;
import org.limen.report.WholeFiles;
import org.limen.report.table.Sheet;
import org.limen.support.Limits;
import org.limen.v1.AnalysisOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code limen simulate}. */
@Command(
        header = "Writes a simulated data set as CSV or, with --runs, runs a simulation study on its design.",
        synopsisHeading = "%nExample:%n  limen simulate trial --rows 4000 --runs 100 --learner glm%n%nUsage: ",
        description = "")
final class SimulateCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(
            paramLabel = "DESIGN",
            completionCandidates = Names.class,
            description = "One of: ${COMPLETION-CANDIDATES}.")
    String name = "";

    @Option(
            names = {"--rows", "-n"},
            order = HelpPage.DATA,
            paramLabel = "N",
            description = "Rows in each data set (default 2000).")
    int rows = 2000;

    @Option(
            names = "--runs",
            order = HelpPage.DATA,
            paramLabel = "N",
            description = "Analyse this many data sets, and tabulate bias and coverage.")
    @Nullable
    Integer runs;

    @Option(
            names = "--grid",
            order = HelpPage.DATA,
            paramLabel = "N",
            description =
                    "For a study: use up to N of each data set's own quantiles, as analyze does with 20, and not the design's thresholds.")
    @Nullable
    Integer grid;

    @Option(
            names = "--confounding",
            order = HelpPage.DATA,
            paramLabel = "C",
            description = "The strength c in the design 'confounding' (default 1.25).")
    double confounding = 1.25;

    @Option(
            names = "--format",
            order = HelpPage.OUTPUT,
            paramLabel = "NAME",
            description = "For a study: table (default) or csv.")
    String format = "table";

    @Option(
            names = "--out",
            order = HelpPage.OUTPUT,
            paramLabel = "FILE",
            description = "Write to this file, not to standard output.")
    @Nullable
    Path out;

    @Option(names = "--quiet", order = HelpPage.OUTPUT, description = "Show no progress.")
    boolean quiet;

    @Mixin
    MethodFlags method = new MethodFlags();

    enum Format {
        TABLE,
        CSV
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Designs.names().iterator();
        }
    }

    SimulateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Model model = Designs.named(name, InvalidInput.requireRange("--confounding", confounding, 0, 10));
        InvalidInput.requireRange("--rows", rows, 10, Limits.MAX_ROWS);
        boolean csv = Flags.plainChoice("--format", format, Format.class) == Format.CSV;
        Content content;
        if (runs == null) {
            Sheet data = Simulator.sheet(Simulator.draw(model, rows, method.seed));
            content = data::writeCsv;
        } else {
            StudySummary summary = study(model, (int) InvalidInput.requireRange("--runs", runs, 2, 100_000));
            content = csv ? summary.longSheet()::writeCsv : summary::writeText;
        }
        if (out == null) {
            content.writeTo(terminal.out());
        } else {
            WholeFiles.write(
                    out.toAbsolutePath().resolveSibling(""),
                    Map.of(String.valueOf(out.getFileName()), content),
                    stale -> false);
        }
        return 0;
    }

    private StudySummary study(Model model, int count) {
        AnalysisOptions.Builder options = method.options();
        Flags.count("--grid", grid, options::setGridSize);
        try (LimenClient client = LimenClient.embedded(method.threads);
                ProgressDisplay progress = new ProgressDisplay(terminal, quiet)) {
            return new SimulationStudy(model, rows, options.build())
                    .run(
                            client,
                            count,
                            method.threads,
                            done -> progress.update((double) done / count, done + " of " + count + " runs"));
        }
    }
}
