package org.limen.report;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.report.table.Sheet;
import org.limen.v1.ResultFile;

/** The files of {@code --out}. */
public final class ResultFolder {
    private ResultFolder() {}

    public static final String JSON = "result.json";
    public static final String REPORT = "report.html";
    private static final String METHODS = "methods.txt";

    /** Those that take no drawing: the tables that have rows, the methods, and the result itself. */
    public static Map<String, FileContent> tables(ResultFile file) {
        Map<String, FileContent> files = new LinkedHashMap<>();
        for (CsvTable table : CsvTable.all()) {
            Sheet sheet = table.of(file);
            if (!sheet.rows().isEmpty()) {
                files.put(table.name() + ".csv", ((Content) sheet::writeCsv).inUtf8());
            }
        }
        files.put(
                METHODS,
                Content.of(new Methods(new Wording(file)).paragraph() + "\n").inUtf8());
        files.put(JSON, ((Content) out -> out.write(ResultFiles.toJson(file))).inUtf8());
        return files;
    }

    /** The figures, as SVG. */
    public static Map<String, FileContent> figures(Report report) {
        Map<String, FileContent> files = new LinkedHashMap<>();
        report.figures()
                .forEach((name, figure) ->
                        files.put(name + ".svg", ((Content) out -> out.write(figure.svg())).inUtf8()));
        return files;
    }

    /** All of them. */
    public static Map<String, FileContent> files(ResultFile file, Exports exports, Consumer<Notice> notices)
            throws IOException {
        Report report = new Report(file);
        Map<String, FileContent> files = tables(file);
        files.putAll(figures(report));
        files.put(REPORT, ((Content) report::writeHtml).inUtf8());
        files.putAll(exports.files(file, report.figures()));
        exports.lackingCharacters(report.figures().values()).ifPresent(notices);
        return files;
    }

    /** Whether any result could have this file. */
    public static boolean couldHold(String name) {
        return isOptional(name)
                || Exports.NAMES.matcher(name).matches()
                || Set.of(JSON, REPORT, METHODS).contains(name);
    }

    /** Whether an earlier run may have left this file, which would contradict this run unless it is replaced. */
    public static boolean isOptional(String name) {
        return name.matches(Outline.FIGURE_FILES.pattern() + "\\.svg")
                || CsvTable.all().stream().anyMatch(table -> name.equals(table.name() + ".csv"));
    }
}
