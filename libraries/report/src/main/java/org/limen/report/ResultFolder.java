package org.limen.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.limen.report.threshold.ResultCsv;
import org.limen.v1.ResultFile;

/** The files of {@code --out}. */
public final class ResultFolder {
    /** An earlier run's files that this run may not replace, and that would then contradict it. */
    private static final Pattern OPTIONAL_FILES = Pattern.compile(
            "(contrasts|tests|bins)\\.csv|figure-overview\\.svg|figure-\\d+-(risk|efficacy|bins|ratio|overlap|balance|propensity|marker-\\d+)\\.svg");

    private ResultFolder() {}

    /** Returns the report's path. */
    public static Path write(Path folder, ResultFile file, boolean withJson, Map<String, Content> others)
            throws IOException {
        Map<String, Content> files = new LinkedHashMap<>(others);
        ResultCsv csv = new ResultCsv(file);
        files.put("results.csv", csv.results()::writeCsv);
        files.put("markers.csv", csv.markers()::writeCsv);
        Map.of("contrasts.csv", csv.contrasts(), "tests.csv", csv.tests(), "bins.csv", csv.bins())
                .forEach((name, sheet) -> {
                    if (!sheet.rows().isEmpty()) {
                        files.put(name, sheet::writeCsv);
                    }
                });
        Report report = new Report(file);
        report.figures().forEach((name, svg) -> files.put(name, Content.of(svg)));
        files.put("methods.txt", Content.of(new Methods(new Wording(file)).paragraph() + "\n"));
        files.put("report.html", report::writeHtml);
        if (withJson) {
            files.put("result.json", Content.of(ResultFiles.toJson(file)));
        }
        WholeFiles.write(folder, files, OPTIONAL_FILES.asMatchPredicate());
        return folder.resolve("report.html");
    }
}
