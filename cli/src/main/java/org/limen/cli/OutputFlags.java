package org.limen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.limen.report.Content;
import org.limen.report.CsvTable;
import org.limen.report.ResultFiles;
import org.limen.report.ResultFolder;
import org.limen.report.ResultText;
import org.limen.report.WholeFiles;
import org.limen.v1.ResultFile;
import picocli.CommandLine.Option;

/** The options that say what to print. */
final class OutputFlags {
    enum Format {
        TABLE,
        CSV,
        JSON
    }

    @Option(
            names = "--format",
            order = HelpPage.OUTPUT,
            paramLabel = "NAME",
            description = "table (default), csv or json.")
    String format = "table";

    @Option(
            names = "--table",
            order = HelpPage.OUTPUT,
            paramLabel = "NAME",
            description = "What --format csv prints: results (default), contrasts, tests, bins or markers.")
    String table = "results";

    @Option(
            names = "--out",
            order = HelpPage.OUTPUT,
            paramLabel = "DIR",
            description = "Write results.csv, result.json, the figures and report.html here.")
    @Nullable
    Path out;

    /** Checks the options now, and returns what to print once there is a result. */
    Function<ResultFile, Content> printer() {
        CsvTable part = Flags.choose("--table", table, CsvTable.all(), CsvTable::name);
        Flags.ifGiven(out, WholeFiles::requireWritable);

        return switch (Flags.plainChoice("--format", format, Format.class)) {
            case TABLE -> file -> new ResultText(file)::writeTo;
            case JSON -> file -> Content.of(ResultFiles.toJson(file));
            case CSV -> file -> part.of(file)::writeCsv;
        };
    }

    /** Prints a result and its warnings, and writes its folder, with the plan that gives it again. */
    void deliver(Terminal terminal, ResultFile file, Optional<Plan> asked, @Nullable Path runningPlan)
            throws IOException {
        printer().apply(file).writeTo(terminal.out());
        terminal.out().flush();
        file.getResult().getNoticesList().forEach(terminal::warn);
        if (out != null) {
            Map<String, Content> plan = asked.isEmpty()
                    ? Map.of()
                    : Map.of(
                            PlanFile.nameIn(out, runningPlan),
                            Content.of(PlanFile.write(
                                    asked.get(), out, file.getResult().getProvenance())));
            terminal.say("wrote " + ResultFolder.write(out, file, true, plan));
        }
    }
}
