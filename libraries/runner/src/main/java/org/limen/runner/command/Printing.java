package org.limen.runner.command;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.limen.core.message.InvalidInput;
import org.limen.report.CsvTable;
import org.limen.report.Exports;
import org.limen.report.ResultBrief;
import org.limen.report.ResultFiles;
import org.limen.report.ResultFolder;
import org.limen.report.ResultText;
import org.limen.report.Wording;
import org.limen.runner.Factors;
import org.limen.runner.Finished;
import org.limen.runner.Option;
import org.limen.runner.Spelling;
import org.limen.runner.Values;
import org.limen.runner.Workspace;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Digest;
import org.limen.v1.ResultFile;
import org.limen.v1.RunOptions;
import org.limen.v1.RunResponse;

/** What a command prints and saves of a result. Its options are checked when it is made, before any wait. */
public final class Printing {
    public static final String TABLE_OR_CSV = "table (default) or csv.";

    private final RunOptions run;
    private final String format;
    private final CsvTable table;

    Printing(RunOptions run, Workspace workspace) {
        this.run = run;
        table = run.hasTable()
                ? Values.choose(Option.TABLE, run.getTable(), CsvTable.all(), CsvTable::name)
                : CsvTable.all().get(0);
        format = format(run, "table", "csv", "json");
        if (run.hasOut()) {
            workspace.folder(Option.OUT, run.getOut()).requireWritable();
        } else if (run.getExportCount() > 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD,
                    Option.EXPORT.field,
                    "it needs {run.out}, the folder to write to");
        }
    }

    /** For a command that prints one sheet. */
    public static boolean wantsCsv(RunOptions run) {
        return format(run, "table", "csv").equals("csv");
    }

    boolean wantsJson() {
        return format.equals("json");
    }

    /** Prints a result and its warnings, and writes its folder. */
    void deliver(Terminal terminal, Finished result) throws IOException {
        ResultFile file = result.file();
        print(file, terminal.out());
        terminal.out().flush();
        AnalysisResult answer = file.getResult();
        terminal.warn(answer.getNoticesList(), answer.getProvenance().getRoles().getMarkersList());
        new Factors(terminal.request().getFactorsList()).otherOrder(answer).ifPresent(terminal::warn);
        if (terminal.spelling() == Spelling.ARGUMENTS) {
            terminal.tell(RunResponse.newBuilder().setDigest(digest(file)));
        }
        if (terminal.request().getSendTables()) {
            terminal.send(ResultFolder.tables(file));
        }
        if (run.hasOut()) {
            result.save(
                    terminal.workspace().folder(Option.OUT, run.getOut()),
                    new Exports(run.getExportList()),
                    terminal::warn);
            terminal.say("wrote " + new File(run.getOut(), ResultFolder.REPORT));
        }
    }

    private void print(ResultFile file, Writer out) throws IOException {
        switch (format) {
            case "csv" -> table.of(file).writeCsv(out);
            case "json" -> out.write(ResultFiles.toJson(file));
            default -> new ResultText(file).writeTo(out);
        }
    }

    private Digest.Builder digest(ResultFile file) {
        Wording words = new Wording(file);
        return Digest.newBuilder()
                .setText(run.hasFormat() ? "" : ResultBrief.of(file))
                .setRows(file.getResult().getRows().getAnalyzed())
                .setReferenceRows(file.getResult().getRows().getReference())
                .setLevel(words.options().getInference().getLevel())
                .setSign(words.isAbove() ? ">=" : "<=");
    }

    private static String format(RunOptions run, String... choices) {
        return run.hasFormat()
                ? Values.choose(Option.FORMAT, run.getFormat(), List.of(choices), name -> name)
                : choices[0];
    }
}
