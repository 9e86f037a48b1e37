package org.limen.cli.report;

import com.github.mustachejava.DefaultMustacheFactory;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.cli.output.DesignTables;
import org.limen.cli.output.Findings;
import org.limen.cli.output.ResultTables;
import org.limen.cli.output.Sheet;
import org.limen.cli.output.Statuses;
import org.limen.cli.output.Wording;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.Notice;
import org.limen.v1.Provenance;
import org.limen.v1.ResultFile;
import org.limen.v1.Roles;

/** The HTML report and its figures. The template escapes everything but the figures, whose text the renderer escapes. */
public final class Report {
    private final Wording words;
    private final ChartRenderer renderer = new ChartRenderer();
    private final Map<String, String> figures = new LinkedHashMap<>();
    private final List<Map<String, Object>> sections = new ArrayList<>();

    public Report(ResultFile file) {
        words = new Wording(file);
        file.getResult().getCurvesList().stream()
                .collect(Collectors.groupingBy(
                        curve -> List.of(curve.getGroup(), curve.getMarker(), curve.getHorizon()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(curves -> sections.add(section(curves.stream()
                        .sorted(Comparator.comparing(Curve::getEstimator))
                        .toList())));
    }

    /** SVG text by file name. */
    public Map<String, String> figures() {
        return figures;
    }

    public void writeHtml(Writer out) throws IOException {
        ResultFile file = words.file();
        List<String> warnings = file.getResult().getNoticesList().stream()
                .map(Notice::getMessage)
                .toList();
        Map<String, Object> page = Map.of(
                "source",
                file.getSource(),
                "sections",
                sections,
                "assumptions",
                assumptions(),
                "rows",
                words.rows(),
                "warnings",
                warnings,
                "hasWarnings",
                !warnings.isEmpty(),
                "legend",
                Statuses.legend(file.getResult()),
                "command",
                file.getCommand(),
                "provenance",
                provenance());
        new DefaultMustacheFactory("org/limen/cli/report")
                .compile("report.mustache")
                .execute(out, page)
                .flush();
    }

    private Map<String, Object> section(List<Curve> curves) {
        Curve main = curves.get(0);
        Findings findings = new Findings(words, main);
        Figures drawn = new Figures(words, curves);
        ResultTables mainTables = new ResultTables(words, main);
        String finding = Stream.of(
                        Optional.of(findings.headline()),
                        findings.efficacy(),
                        main.getInference().getRiskTargetsList().stream()
                                .findFirst()
                                .map(findings::crossing))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(" "));
        List<Map<String, Object>> results = curves.stream()
                .map(curve -> {
                    ResultTables tables = new ResultTables(words, curve);
                    return Map.<String, Object>of(
                            "main",
                            tables(Stream.of(tables.risks())),
                            "sentences",
                            new Findings(words, curve).details(),
                            "more",
                            tables(Stream.concat(tables.tests().stream(), tables.contrasts(true).stream())));
                })
                .toList();
        List<Map<String, Object>> large = draw(Stream.concat(Stream.of(drawn.risk()), drawn.efficacy().stream()));
        DesignTables design = new DesignTables(words, words.sample(main));
        return Map.of(
                "design",
                Map.of(
                        "shown",
                        words.sample(main).hasDesign(),
                        "tables",
                        tables(design.tables().stream()),
                        "sentences",
                        design.sentences()),
                "title",
                words.title(main),
                "finding",
                finding,
                "first",
                sections.isEmpty(),
                "sample",
                words.rows(words.sample(main)),
                "protection",
                findings.absoluteProtection().orElse(""),
                "figures",
                large,
                "results",
                results,
                "diagnostics",
                draw(drawn.diagnostics().stream()),
                "checks",
                tables(
                        main.getEstimator() == Estimator.ESTIMATOR_UNADJUSTED
                                ? Stream.empty()
                                : Stream.of(mainTables.overlap(), mainTables.learners())));
    }

    private List<Map<String, Object>> draw(Stream<Figures.Figure> wanted) {
        return wanted.filter(figure -> !figure.chart().isEmpty())
                .map(figure -> {
                    String svg = renderer.svg(figure.chart());
                    figures.put("figure-" + (sections.size() + 1) + "-" + figure.name() + ".svg", svg);
                    return Map.<String, Object>of(
                            "name", figure.name(), "number", figures.size(), "svg", svg, "caption", figure.caption());
                })
                .toList();
    }

    private static List<Map<String, Object>> tables(Stream<ResultTables.Captioned> tables) {
        return tables.filter(table -> !table.sheet().rows().isEmpty())
                .map(table -> Map.<String, Object>of(
                        "caption",
                        table.caption(),
                        "headers",
                        table.sheet().headers(),
                        "lines",
                        table.sheet().rows().stream()
                                .map(row -> Map.of(
                                        "cells", row.stream().map(Sheet::shown).toList()))
                                .toList()))
                .toList();
    }

    private String assumptions() {
        Roles roles = words.roles();
        if (roles.getCovariatesCount() == 0
                || words.options().getEstimatorsList().equals(List.of(Estimator.ESTIMATOR_UNADJUSTED))) {
            return "Nothing was adjusted for, so this is causal only if the marker is as good as randomly assigned, and outcomes and markers are missing at random.";
        }
        return "This is causal if the covariates (" + String.join(", ", roles.getCovariatesList())
                + ") hold every common cause of the marker and the outcome; if every kind of person has some chance of reaching each threshold; and if "
                + (roles.getTime().isEmpty() ? "missing outcomes" : "censoring")
                + " and marker sampling depend only on what was recorded."
                + (words.options().hasReference() ? " Efficacy also needs the arms to be randomized." : "");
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
