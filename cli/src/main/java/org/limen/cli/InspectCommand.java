package org.limen.cli;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.ColumnProfile;
import org.limen.files.Inspection;
import org.limen.report.table.Sheet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code limen inspect}. */
@Command(
        description =
                "Shows how a file is read: each column's type, label, blanks and values, and anything suspicious.")
final class InspectCommand implements Callable<Integer> {
    private final Terminal terminal;

    enum Format {
        TABLE,
        CSV
    }

    @Parameters(paramLabel = "FILE", description = "The data, gzipped or not; - for standard input.")
    String source = "";

    @Mixin
    NotationFlags notation = new NotationFlags();

    @Option(
            names = "--format",
            order = HelpPage.OUTPUT,
            paramLabel = "NAME",
            description = "table (default), or csv for every row as it is read.")
    String format = "table";

    InspectCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Format chosen = Flags.plainChoice("--format", format, Format.class);
        Inspection file = Inspection.of(terminal.source(source), notation.notation());
        if (chosen == Format.CSV) {
            rows(file).writeCsv(terminal.out());
        } else {
            summarize(file, terminal.out());
        }
        terminal.out().flush();
        file.remarks().forEach(remark -> terminal.say("warning: " + remark.message()));
        return 0;
    }

    /** Rows are made as they are written, so that the table is not held twice. */
    private static Sheet rows(Inspection file) {
        return new Sheet(
                file.columns().stream().map(ColumnProfile::name).toList(),
                Lists.transform(
                        Ints.asList(Rows.all(file.rows())),
                        row -> file.columns().stream()
                                .map(column -> column.cell(row))
                                .toList()));
    }

    private static void summarize(Inspection file, PrintWriter out) throws IOException {
        out.write(Text.count(file.rows(), "row") + ", "
                + Text.count(file.columns().size(), "column") + "\n\n");
        boolean labelled =
                file.columns().stream().anyMatch(column -> !column.label().isEmpty());
        Sheet sheet = Sheet.withHeaders("column", "type", "blanks", "values", labelled ? "label" : "");
        file.columns()
                .forEach(column ->
                        sheet.add(column.name(), column.type(), column.blanks(), column.values(), column.label()));
        sheet.writeText(out);
        List<String> suspicions = file.columns().stream()
                .flatMap(column ->
                        column.suspicions().stream().map(text -> Text.printable(column.name() + ": " + text) + ".\n"))
                .toList();
        out.write(suspicions.isEmpty() ? "" : "\nTo check:\n" + String.join("", suspicions));
    }
}
