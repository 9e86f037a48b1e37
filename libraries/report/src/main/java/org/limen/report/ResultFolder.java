package org.limen.report;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.report.table.Sheet;
import org.limen.v1.ResultFile;

/** The files of {@code --out}. */
public final class ResultFolder {
    private ResultFolder() {}

    /** Returns the report's path. */
    public static Path write(
            Path folder,
            ResultFile file,
            boolean withJson,
            Map<String, Content> others,
            Exports exports,
            Consumer<Notice> notices)
            throws IOException {
        Map<String, Content> files = new LinkedHashMap<>(others);
        for (CsvTable table : CsvTable.all()) {
            Sheet sheet = table.of(file);
            if (!sheet.rows().isEmpty()) {
                files.put(table.name() + ".csv", sheet::writeCsv);
            }
        }
        Report report = new Report(file);
        report.figures().forEach((name, figure) -> files.put(name + ".svg", Content.of(figure.svg())));
        files.put("methods.txt", Content.of(new Methods(new Wording(file)).paragraph() + "\n"));
        files.put("report.html", report::writeHtml);
        if (withJson) {
            files.put("result.json", Content.of(ResultFiles.toJson(file)));
        }
        Map<String, FileContent> all = new LinkedHashMap<>(Maps.transformValues(files, Content::inUtf8));
        all.putAll(exports.files(file, report.figures()));
        WholeFiles.writeFiles(folder, all, ResultFolder::isOptional);
        exports.lackingCharacters(report.figures().values()).ifPresent(notices);
        Exports.leftOver(folder, all.keySet()).ifPresent(notices);
        return folder.resolve("report.html");
    }

    /** Whether an earlier run may have left this file, which would contradict this run unless it is replaced. */
    private static boolean isOptional(String name) {
        return name.matches(Outline.FIGURE_FILES.pattern() + "\\.svg")
                || CsvTable.all().stream().anyMatch(table -> name.equals(table.name() + ".csv"));
    }
}
