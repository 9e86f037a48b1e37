package org.limen.report;

import com.google.common.base.Preconditions;
import com.google.protobuf.TextFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.threshold.CurveFigures;
import org.limen.report.threshold.Overview;
import org.limen.v1.Estimator;
import org.limen.v1.Notice;
import org.limen.v1.Provenance;
import org.limen.v1.ResultFile;
import org.limen.v1.Roles;

/** What a report says, in order, for the templates of the page and of the Word document alike. */
final class Outline {
    /** How one kind of document lays out its tables and figures. Each gives the values that its template needs. */
    interface Medium {
        Map<String, Object> table(Captioned table);

        /** Figures are numbered from 1. */
        Map<String, Object> figure(Figure figure, int number);
    }

    /** A paper with at most this many sections shows them all unfolded. */
    private static final int MOST_OPEN = 6;

    /** The names that figures' files can have, less the ending. */
    static final Pattern FIGURE_FILES = Pattern.compile(View.all().stream()
            .map(View::figureNames)
            .collect(Collectors.joining("|", "figure-(overview|forest|\\d+-(", "))")));

    private static final List<String> HOW_TO_READ = List.of(
            "An interval covers one row. A band covers all of its curve's rows at once, so use it for a threshold or a value that you pick from the curve.",
            "An E-value is the least risk ratio that an unmeasured confounder would need, with both the marker and the outcome, to explain a ratio away.");

    private final Wording words;
    private final Medium medium;

    /** By the names of their files, less the ending. */
    final Map<String, Figure> figures = new LinkedHashMap<>();

    final Map<String, Object> page = new HashMap<>();

    Outline(ResultFile file, Medium medium) {
        this.medium = medium;
        words = new Wording(file);
        Overview overview = new Overview(words);
        List<Section> sections = Section.all(words);
        List<String> warnings = file.getResult().getNoticesList().stream()
                .map(Notice::getMessage)
                .toList();
        boolean isPaper = words.options().getCorrelates();
        page.put("title", isPaper ? "Correlates analysis" : "Threshold-response analysis");
        page.put("isPaper", isPaper);
        page.put("several", sections.size() > 1 || isPaper);
        page.put("open", isPaper && sections.size() <= MOST_OPEN);
        if (sections.size() > 1 || isPaper) {
            page.put(
                    "overview",
                    Map.of(
                            "tables", tables(View.read(view -> view.overviewTables(words)).stream()),
                            "note", overview.note(),
                            "omissions", omissions(words),
                            "figures", draw(View.read(view -> view.overviewFigures(words)), "figure-"),
                            "curves",
                                    draw(
                                            sections.size() > 1 ? List.of(CurveFigures.overview(sections)) : List.of(),
                                            "figure-")));
        }
        List<Map<String, Object>> parts = new ArrayList<>();
        sections.forEach(section -> parts.add(section(section, "figure-" + (parts.size() + 1) + "-")));
        page.put("sections", parts);
        page.put("source", file.getSource());
        page.put("assumptions", assumptions());
        page.put("rows", words.rows());
        page.put("hasSeveralAnalyses", words.hasSeveralAnalyses());
        page.put("warnings", warnings);
        page.put("hasWarnings", !warnings.isEmpty());
        page.put(
                "legend",
                Stream.concat(HOW_TO_READ.stream(), Statuses.legend(file.getResult()).stream())
                        .toList());
        page.put(
                "methods",
                new Methods(words)
                        .paragraph()
                        .lines()
                        .filter(line -> !line.isBlank())
                        .toList());
        page.put("repeater", file.hasCall() ? "call" : "command");
        page.put("command", file.hasCall() ? file.getCall() : file.getCommand());
        page.put("provenance", provenance());
    }

    /** What a whole correlates analysis had to leave out. */
    static List<String> omissions(Wording words) {
        return words.options().getCorrelates()
                ? View.read(view -> view.omissions(words)).stream()
                        .map(sentence -> "Left out: " + sentence)
                        .toList()
                : List.of();
    }

    private Map<String, Object> section(Section section, String prefix) {
        DesignTables design = new DesignTables(words, section.sample());
        return Map.of(
                "title",
                section.title(),
                "findings",
                View.inReadingOrder().stream()
                        .map(view -> String.join(" ", view.headline(section)))
                        .filter(text -> !text.isEmpty())
                        .toList(),
                "sample",
                words.rows(section.sample()),
                "parts",
                parts(section, prefix),
                "design",
                Map.of(
                        "shown",
                        section.sample().hasDesign(),
                        "tables",
                        tables(design.tables().stream()),
                        "sentences",
                        design.sentences()),
                "diagnostics",
                draw(View.all(view -> view.diagnosticFigures(section)), prefix),
                "checks",
                tables(View.all(view -> view.diagnosticTables(section)).stream()));
    }

    /** Each analysis's figures, and then its tables. */
    private List<Map<String, Object>> parts(Section section, String prefix) {
        List<List<View>> groups = new ArrayList<>();
        for (View view : View.inReadingOrder()) {
            if (!view.heading(words).isEmpty()) {
                groups.add(new ArrayList<>());
            }
            if (!groups.isEmpty()) {
                groups.get(groups.size() - 1).add(view);
            }
        }
        return groups.stream()
                .<Map<String, Object>>map(views -> Map.of(
                        "isAlone", groups.size() == 1,
                        "heading", views.get(0).heading(words),
                        "figures",
                                draw(
                                        views.stream()
                                                .flatMap(view -> view.figures(section).stream())
                                                .toList(),
                                        prefix),
                        "results",
                                views.stream()
                                        .flatMap(view -> view.results(section).stream())
                                        .map(this::block)
                                        .toList()))
                .toList();
    }

    private Map<String, Object> block(Block block) {
        if (block instanceof Block.Shown shown) {
            return Map.of("shownTables", tables(Stream.of(shown.table())));
        }
        if (block instanceof Block.Folded folded) {
            List<Map<String, Object>> tables = tables(folded.tables().stream());
            return tables.isEmpty()
                    ? Map.of()
                    : Map.of(
                            "folded",
                            Map.of(
                                    "summary",
                                    folded.title(),
                                    "tables",
                                    tables,
                                    "printed",
                                    tables(folded.printed().stream())));
        }
        return Map.of("notes", Map.of("sentences", ((Block.Sentences) block).sentences()));
    }

    private List<Map<String, Object>> draw(List<Figure> wanted, String prefix) {
        List<Map<String, Object>> drawn = new ArrayList<>();
        for (Figure figure : wanted) {
            if (!figure.isEmpty()) {
                String file = prefix + figure.name();
                Preconditions.checkState(FIGURE_FILES.matcher(file).matches(), "no view's figureNames() has %s", file);
                figures.put(file, figure);
                drawn.add(medium.figure(figure, figures.size()));
            }
        }
        return drawn;
    }

    private List<Map<String, Object>> tables(Stream<Captioned> tables) {
        return tables.filter(table -> !table.sheet().rows().isEmpty())
                .map(medium::table)
                .toList();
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
