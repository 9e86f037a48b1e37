package org.limen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
import org.limen.runner.Arguments;
import org.limen.runner.Clients;
import org.limen.runner.Option;
import org.limen.runner.Plans;
import org.limen.runner.command.Command;
import org.limen.runner.command.Printing;
import org.limen.runner.command.ProgressDisplay;
import org.limen.runner.command.Terminal;
import org.limen.support.Limits;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.RunOptions;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** {@code limen simulate}. */
@CommandLine.Command(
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

    @CommandLine.Option(
            names = {"--rows", "-n"},
            paramLabel = "N",
            description = "Rows in each data set (default 2000).")
    int rows = 2000;

    @CommandLine.Option(
            names = "--runs",
            paramLabel = "N",
            description = "Analyse this many data sets, and tabulate bias and coverage.")
    @Nullable
    Integer runs;

    @CommandLine.Option(
            names = "--confounding",
            paramLabel = "C",
            description = "The strength c in the design 'confounding' (default 1.25).")
    double confounding = 1.25;

    @CommandLine.Option(
            names = "--limit",
            paramLabel = "V",
            description = "For a study: the assay's lower limit, which is -0.7 in the designs with a floor.")
    @Nullable
    Double limit;

    @CommandLine.Option(
            names = "--bridge-rows",
            paramLabel = "N",
            description =
                    "For a study: bridge to another of this many people, who have 0.4 more of the first covariate.")
    int bridgeRows;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Designs.names().iterator();
        }
    }

    private SimulateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Beside its own flags it has those of the catalogue that need no file. */
    static CommandLine of(Terminal terminal) {
        CommandLine line = new CommandLine(new SimulateCommand(terminal));
        Set<Option> options = EnumSet.of(
                Option.THRESHOLDS,
                Option.GRID,
                Option.BIN_EDGES,
                Option.SUMMARIES,
                Option.RATIOS,
                Option.RISK_AT,
                Option.HIDDEN_CONFOUNDING,
                Option.MEDIATION,
                Option.SHIFT,
                Option.HORIZON,
                Option.LEVEL,
                Option.SCALE,
                Option.BAND,
                Option.VARIANCE,
                Option.RISK_TARGET,
                Option.TEST_RANGE,
                Option.SAMPLING,
                Option.SAMPLING_MODEL,
                Option.FORMAT,
                Option.OUT,
                Option.QUIET);
        options.addAll(Command.under(Option.Topic.FITTING));
        options.remove(Option.FOLD_COLUMN);
        Flags.add(line.getCommandSpec(), List.copyOf(options), option -> switch (option) {
            case GRID ->
                "For a study: use up to N of each data set's own quantiles, as analyze does with 20, and not the design's thresholds.";
            case FORMAT -> "For a study: " + Printing.TABLE_OR_CSV;
            case OUT -> "Write to this file, not to standard output.";
            default -> option.help;
        });
        return line;
    }

    @Override
    public Integer call() throws IOException {
        Model model = Designs.named(name, InvalidInput.requireRange("--confounding", confounding, 0, 10));
        InvalidInput.requireRange("--rows", rows, 10, Limits.MAX_ROWS);
        Arguments typed =
                Flags.typed("", Objects.requireNonNull(spec).commandLine().getParseResult());
        RunOptions run = typed.run();
        AnalysisOptions options = Plans.options(typed.plan());
        boolean csv = Printing.wantsCsv(run);
        Content content;
        if (runs == null) {
            Sheet data = Simulator.sheet(Simulator.draw(model, rows, options.getSeed()));
            content = data::writeCsv;
        } else {
            StudySummary summary = study(
                    new SimulationStudy(
                            model,
                            rows,
                            InvalidInput.requireCount("--bridge-rows", bridgeRows, 0, Limits.MAX_ROWS),
                            limit == null
                                    ? options
                                    : options.toBuilder()
                                            .putLowerLimits("A", limit)
                                            .build()),
                    run,
                    (int) InvalidInput.requireRange("--runs", runs, 2, 100_000));
            content = csv ? summary.longSheet()::writeCsv : summary::writeText;
        }
        if (!run.hasOut()) {
            content.writeTo(terminal.out());
        } else {
            Path out = Path.of(run.getOut());
            WholeFiles.write(
                    out.toAbsolutePath().resolveSibling(""),
                    Map.of(String.valueOf(out.getFileName()), content),
                    stale -> false);
        }
        return 0;
    }

    private StudySummary study(SimulationStudy study, RunOptions run, int count) {
        try (LimenClient client = Clients.open(run, null);
                ProgressDisplay progress = new ProgressDisplay(terminal, run.getQuiet())) {
            return study.run(
                    client,
                    count,
                    Clients.threads(run),
                    done -> progress.update((double) done / count, done + " of " + count + " runs"));
        }
    }
}
