package org.limen.runner.command;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.ColumnProfile;
import org.limen.files.Inspection;
import org.limen.report.table.Sheet;
import org.limen.runner.Arguments;
import org.limen.runner.JoinWord;
import org.limen.runner.Option;
import org.limen.runner.ReadingRules;
import org.limen.runner.Spelling;

/** {@code limen inspect}. */
public final class InspectCommand implements Command {
    @Override
    public String summary() {
        return "Shows how a file is read: each column's type, label, blanks and values, and anything suspicious.";
    }

    @Override
    public List<Option> options() {
        return List.of(
                Option.SHEET, Option.ENCODING, Option.DECIMAL, Option.MISSING, Option.BLANK_IS_NO, Option.FORMAT);
    }

    @Override
    public String help(Option option) {
        return option == Option.FORMAT ? "table (default), or csv for every row as it is read." : option.help;
    }

    @Override
    public Optional<Operand> operand() {
        return Optional.of(Operand.DATA);
    }

    @Override
    public void run(Terminal terminal, Arguments arguments) throws IOException {
        boolean csv = Printing.wantsCsv(arguments.run());
        Inspection file = Inspection.of(
                terminal.source(new JoinWord("", arguments.file())),
                ReadingRules.notation(arguments.plan().getReading()));
        if (csv) {
            rows(file).writeCsv(terminal.out());
        } else {
            summarize(file, terminal.out());
        }
        terminal.out().flush();
        file.notices().forEach(terminal::warn);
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
                .flatMap(column -> column.suspicions().stream()
                        .map(text -> Text.printable(column.name() + ": " + Spelling.FLAGS.sentence(text)) + ".\n"))
                .toList();
        out.write(suspicions.isEmpty() ? "" : "\nTo check:\n" + String.join("", suspicions));
    }
}
