package org.limen.report;

import com.github.mustachejava.DefaultMustacheFactory;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.figure.Figure;
import org.limen.report.table.Sheet;
import org.limen.report.threshold.Diagnostics;
import org.limen.report.threshold.Figures;
import org.limen.report.threshold.Findings;
import org.limen.report.threshold.Overview;
import org.limen.report.threshold.ResultTables;
import org.limen.report.threshold.ResultTables.Captioned;
import org.limen.report.threshold.Target;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.Notice;
import org.limen.v1.Provenance;
import org.limen.v1.ResultFile;
import org.limen.v1.Roles;

/** The HTML report and its figures. The template escapes everything but the figures, whose text {@link Svg} escapes. */
public final class Report {
    /** A table with more columns than this is stacked on a phone. */
    private static final int MOST_NARROW_COLUMNS = 3;

    private final Wording words;
    private final Map<String, String> figures = new LinkedHashMap<>();
    private final Map<String, Object> page = new HashMap<>();

    public Report(ResultFile file) {
        words = new Wording(file);
        Overview overview = new Overview(words);
        List<Figures> sections = overview.sections().stream()
                .map(curves -> new Figures(words, curves))
                .toList();
        List<String> warnings = file.getResult().getNoticesList().stream()
                .map(Notice::getMessage)
                .toList();
        page.put("several", sections.size() > 1);
        if (sections.size() > 1) {
            page.put(
                    "overview",
                    Map.of(
                            "tables", tables(Stream.of(overview.table())),
                            "note", overview.note(),
                            "figures", draw(List.of(Figures.overview(sections)), "figure-")));
        }
        List<Map<String, Object>> parts = new ArrayList<>();
        sections.forEach(section -> parts.add(section(section, "figure-" + (parts.size() + 1) + "-")));
        page.put("sections", parts);
        page.put("source", file.getSource());
        page.put("assumptions", assumptions());
        page.put("rows", words.rows());
        page.put("warnings", warnings);
        page.put("hasWarnings", !warnings.isEmpty());
        page.put("legend", Statuses.legend(file.getResult()));
        page.put("methods", new Methods(words).paragraph());
        page.put("command", file.getCommand());
        page.put("provenance", provenance());
    }

    /** SVG text by file name. */
    public Map<String, String> figures() {
        return figures;
    }

    public void writeHtml(Writer out) throws IOException {
        new DefaultMustacheFactory("org/limen/report")
                .compile("report.mustache")
                .execute(out, page)
                .flush();
    }

    private Map<String, Object> section(Figures drawn, String prefix) {
        Curve main = drawn.curves().get(0);
        Findings findings = new Findings(words, main);
        ResultTables tables = new ResultTables(words, main);
        DesignTables design = new DesignTables(words, words.sample(main));
        Map<String, Object> section = new HashMap<>();
        section.put("title", words.title(main));
        section.put(
                "finding",
                Stream.of(
                                Optional.of(findings.headline()),
                                findings.efficacy(),
                                Target.of(main).stream().findFirst().map(findings::crossing))
                        .flatMap(Optional::stream)
                        .collect(Collectors.joining(" ")));
        section.put("sample", words.rows(words.sample(main)));
        section.put("protection", findings.absoluteProtection().orElse(""));
        section.put("figures", draw(drawn.main(), prefix));
        section.put("results", drawn.curves().stream().map(this::results).toList());
        section.put(
                "design",
                Map.of(
                        "shown",
                        words.sample(main).hasDesign(),
                        "tables",
                        tables(design.tables().stream()),
                        "sentences",
                        design.sentences()));
        section.put("diagnostics", draw(new Diagnostics(drawn).all(), prefix));
        section.put(
                "checks",
                tables(
                        main.getEstimator() == Estimator.ESTIMATOR_UNADJUSTED
                                ? Stream.empty()
                                : Stream.of(tables.overlap(), tables.learners())));
        return section;
    }

    private Map<String, Object> results(Curve curve) {
        ResultTables tables = new ResultTables(words, curve);
        Findings findings = new Findings(words, curve);
        List<Map<String, Object>> more =
                tables(Stream.concat(tables.tests().stream(), tables.contrasts(true).stream()));
        return Map.of(
                "main",
                tables(Stream.concat(Stream.of(tables.risks()), tables.variants().stream())),
                "sentences",
                findings.details(),
                "bins",
                tables(Stream.of(tables.bins())),
                "acrossBins",
                findings.acrossBins().stream().toList(),
                "hasMore",
                !more.isEmpty(),
                "more",
                more);
    }

    /** Shrunk to a phone's width a wide figure's type could not be read, so it is drawn narrow too. */
    private List<Map<String, Object>> draw(List<Figure> wanted, String prefix) {
        List<Map<String, Object>> drawn = new ArrayList<>();
        for (Figure figure : wanted) {
            if (!figure.isEmpty()) {
                String svg = figure.svg();
                figures.put(prefix + figure.name() + ".svg", svg);
                drawn.add(Map.of(
                        "name",
                        figure.name(),
                        "number",
                        figures.size(),
                        "svg",
                        svg,
                        "narrow",
                        figure.width() > 1.3 * Figure.NARROW
                                ? List.of(figure.narrow().svg())
                                : List.of(),
                        "isWide",
                        figure.width() > 1.3 * Figure.NARROW,
                        "caption",
                        figure.caption()));
            }
        }
        return drawn;
    }

    private static List<Map<String, Object>> tables(Stream<Captioned> tables) {
        return tables.filter(table -> !table.sheet().rows().isEmpty())
                .map(Report::table)
                .toList();
    }

    private static Map<String, Object> table(Captioned table) {
        List<Sheet.Shown> columns = table.sheet().columns('\u2007', '\u2008');
        BiFunction<Sheet.Shown, String, Map<String, String>> cell = (column, text) -> Map.of(
                "header",
                column.header(),
                "kind",
                column.numeric()
                        ? "number"
                        : column.header().equals("status") ? text.equals("OK") ? "status" : "status doubt" : "text",
                "text",
                column.header().startsWith("threshold for")
                        ? text.replaceAll("(?<=above|below|most|least|at) ", "\u00A0")
                        : text);
        return Map.of(
                "caption", table.caption(),
                "stacks", columns.size() > MOST_NARROW_COLUMNS,
                "headers",
                        columns.stream().map(column -> cell.apply(column, "OK")).toList(),
                "lines",
                        IntStream.range(0, table.sheet().rows().size())
                                .mapToObj(row -> Map.of(
                                        "cells",
                                        columns.stream()
                                                .map(column -> cell.apply(
                                                        column, column.cells().get(row)))
                                                .toList()))
                                .toList());
    }

    private String assumptions() {
        Roles roles = words.roles();
        if (roles.getCovariatesCount() == 0
                || words.options().getEstimatorsList().equals(List.of(Estimator.ESTIMATOR_UNADJUSTED))) {
            return "Nothing was adjusted for, so this is causal only if the marker is as good as randomly assigned, and outcomes and markers are missing at random.";
        }
        return "This is causal if the covariates ("
                + roles.getCovariatesList().stream().map(words::label).collect(Collectors.joining(", "))
                + ") hold every common cause of the marker and the outcome; if every kind of person has some chance of reaching each threshold; and if "
                + (roles.getTime().isEmpty() ? "missing outcomes" : "censoring")
                + " and marker sampling depend only on what was recorded."
                + (!words.options().hasReference()
                        ? ""
                        : " Efficacy also needs the arms to be randomized"
                                + (words.options().getCommonPopulation() ? ", given those covariates." : "."));
    }

    private List<Map<String, String>> provenance() {
        Provenance provenance = words.file().getResult().getProvenance();
        return Stream.of(
                        Map.entry("Limen", provenance.getVersion()),
                        Map.entry("Seed", Long.toString(provenance.getOptions().getSeed())),
                        Map.entry("SHA-256 of the columns used", provenance.getDataDigest()),
                        Map.entry(
                                "Resolved options",
                                TextFormat.printer().escapingNonAscii(false).printToString(provenance.getOptions())))
                .map(entry -> Map.of("name", entry.getKey(), "text", entry.getValue()))
                .toList();
    }
}
