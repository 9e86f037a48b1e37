package org.limen.report;

import com.github.mustachejava.DefaultMustacheFactory;
import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Sheet;
import org.limen.v1.ResultFile;

/** The HTML report. The template escapes everything but the figures, which escape their own text. */
public final class Report implements Outline.Medium {
    /** A table with more columns than this is stacked on a phone. */
    private static final int MOST_NARROW_COLUMNS = 3;

    private static final String STYLE = style();

    /** Names the report's style sheet in a content security policy. */
    public static final String STYLE_HASH = "'sha256-"
            + Base64.getEncoder()
                    .encodeToString(Hashing.sha256()
                            .hashString(STYLE, StandardCharsets.UTF_8)
                            .asBytes()) + "'";

    /** It may run nothing and fetch nothing. */
    public static final String POLICY =
            "default-src 'none'; style-src " + STYLE_HASH + "; img-src data:; base-uri 'none'; form-action 'none'";

    private final Outline outline;

    public Report(ResultFile file) {
        outline = new Outline(file, this);
    }

    /** By the names of their files, less the ending. */
    public Map<String, Figure> figures() {
        return outline.figures;
    }

    public void writeHtml(Writer out) throws IOException {
        new DefaultMustacheFactory("org/limen/report")
                .compile("report.mustache")
                .execute(out, new Object[] {Map.of("style", STYLE, "policy", POLICY), outline.page})
                .flush();
    }

    /** Shrunk to a phone's width a wide figure's type could not be read, so it is drawn narrow too. */
    @Override
    public Map<String, Object> figure(Figure figure, int number) {
        boolean isWide = figure.width() > 1.3 * Figure.NARROW;
        return Map.of(
                "name",
                figure.name(),
                "number",
                number,
                "svg",
                figure.svg(),
                "narrow",
                isWide ? List.of(figure.narrow().svg()) : List.of(),
                "isWide",
                isWide,
                "caption",
                figure.caption());
    }

    @Override
    public Map<String, Object> table(Captioned table) {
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

    /** A browser hashes it with line feeds alone. */
    private static String style() {
        try {
            return "\n"
                    + Resources.toString(Resources.getResource(Report.class, "style.css"), StandardCharsets.UTF_8)
                            .replace("\r", "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
