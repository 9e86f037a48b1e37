package org.limen.report;

import com.github.mustachejava.DefaultMustacheFactory;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.xml.XmlEscapers;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.report.figure.Figure;
import org.limen.report.figure.Png;
import org.limen.report.figure.Type;
import org.limen.report.table.Captioned;
import org.limen.report.table.Sheet;
import org.limen.v1.ResultFile;

/** The report as a Word document on A4, with tables that can be edited and captions that Word numbers. */
public final class WordDocument implements Outline.Medium {
    /** The text's width and the tallest figure, in points. */
    private static final double WIDTH = 170 * 72 / 25.4;

    private static final double TALLEST = 640;

    /** Word measures pictures in one unit and tables in another. */
    private static final int EMUS_A_POINT = 12_700;

    private static final int TWIPS_A_POINT = 20;

    /** A cell's two margins, and a little to spare, in points. */
    private static final double PADDING = 6.5;

    private static final int INDENT = 5;

    /** A table's type shrinks from the one size to the other, in half points, before any cell wraps. */
    private static final int LARGEST_TYPE = 18;

    private static final int SMALLEST_TYPE = 14;

    /** A table of at most this many rows is kept on one page. */
    private static final int MOST_KEPT_ROWS = 30;

    /** Each part's template, by its name in the archive. */
    private static final Map<String, String> PARTS = ImmutableMap.of(
            "[Content_Types].xml",
            "types",
            "_rels/.rels",
            "package",
            "word/document.xml",
            "document",
            "word/styles.xml",
            "styles",
            "word/_rels/document.xml.rels",
            "links");

    private WordDocument() {}

    public static void write(ResultFile file, OutputStream out) throws IOException {
        Outline outline = new Outline(file, new WordDocument());
        List<Figure> figures = List.copyOf(outline.figures.values());
        AtomicInteger tables = new AtomicInteger();
        Map<String, Object> values = new HashMap<>(outline.page);
        values.put("pictures", IntStream.rangeClosed(1, figures.size()).boxed().toList());
        values.put("nextTable", (Callable<Integer>) tables::incrementAndGet);
        DefaultMustacheFactory templates = new DefaultMustacheFactory("org/limen/report/word") {
            @Override
            public void encode(String value, Writer writer) {
                try {
                    writer.write(XmlEscapers.xmlAttributeEscaper().escape(Text.printable(value)));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
        ZipOutputStream zip = new ZipOutputStream(out);
        for (Map.Entry<String, String> part : PARTS.entrySet()) {
            begin(zip, part.getKey());
            templates
                    .compile(part.getValue() + ".mustache")
                    .execute(new BufferedWriter(new OutputStreamWriter(zip, StandardCharsets.UTF_8)), values)
                    .flush();
        }
        for (int k = 0; k < figures.size(); k++) {
            begin(zip, "word/media/figure" + (k + 1) + ".png");
            Png.write(figures.get(k), zip);
        }
        zip.finish();
    }

    @Override
    public Map<String, Object> figure(Figure figure, int number) {
        double scale = EMUS_A_POINT * Math.min(1, Math.min(WIDTH / figure.wide(), TALLEST / figure.tall()));
        return Map.of(
                "number",
                number,
                "caption",
                figure.caption(),
                "width",
                Math.round(scale * figure.wide()),
                "height",
                Math.round(scale * figure.tall()));
    }

    @Override
    public Map<String, Object> table(Captioned table) {
        List<Sheet.Shown> columns = table.sheet().columns(' ', ' ').stream()
                .map(column -> new Sheet.Shown(
                        column.header(),
                        column.numeric(),
                        column.cells().stream()
                                .map(CharMatcher.is(' ')::trimFrom)
                                .map(cell -> cell.replaceAll(" +", " "))
                                .toList()))
                .toList();
        int halfPoints = IntStream.iterate(LARGEST_TYPE, size -> size > SMALLEST_TYPE, size -> size - 1)
                .filter(size -> Stats.sum(needs(columns, size, false)) <= WIDTH)
                .findFirst()
                .orElse(SMALLEST_TYPE);
        long[] widths = widths(columns, halfPoints);
        int rows = table.sheet().rows().size();
        return Map.of(
                "caption",
                table.caption(),
                "halfPoints",
                halfPoints,
                "widths",
                widths,
                "indent",
                INDENT * TWIPS_A_POINT,
                "lines",
                IntStream.range(-1, rows)
                        .mapToObj(row -> Map.of(
                                "isHeader",
                                row < 0,
                                "keeps",
                                row < 0 || (rows <= MOST_KEPT_ROWS && row < rows - 1),
                                "cells",
                                IntStream.range(0, columns.size())
                                        .mapToObj(c -> Map.of(
                                                "width",
                                                widths[c],
                                                "isApart",
                                                isApart(columns, c),
                                                "side",
                                                columns.get(c).numeric() ? "right" : "left",
                                                "text",
                                                row < 0
                                                        ? columns.get(c).header()
                                                        : columns.get(c).cells().get(row)))
                                        .toList()))
                        .toList());
    }

    /** In twips, and together as wide as the text. Where there is too little room, columns of text give way before those of numbers. */
    private static long[] widths(List<Sheet.Shown> columns, int halfPoints) {
        double[] least = needs(columns, halfPoints, true);
        double[] wanted = needs(columns, halfPoints, false);
        double slack = Stats.sum(wanted) - Stats.sum(least);
        double granted = slack > 0 ? Math.max(0, Math.min(1, (WIDTH - Stats.sum(least)) / slack)) : 0;
        double[] own = Rows.compute(least.length, c -> least[c] + granted * (wanted[c] - least[c]));
        double total = Stats.sum(own);
        return Arrays.stream(own)
                .mapToLong(width -> Math.round(TWIPS_A_POINT * WIDTH * width / total))
                .toArray();
    }

    /** Each column's width in points, with its header wrapped, and perhaps its text too. */
    private static double[] needs(List<Sheet.Shown> columns, int halfPoints, boolean wrapsText) {
        Splitter words = Splitter.on(' ');
        double[] own = columns.stream()
                .mapToDouble(column -> PADDING
                        + halfPoints
                                / 2.0
                                / Type.SIZE
                                * Stream.concat(
                                                words.splitToStream(column.header()),
                                                column.cells().stream()
                                                        .flatMap(cell -> wrapsText && !column.numeric()
                                                                ? words.splitToStream(cell)
                                                                : Stream.of(cell)))
                                        .mapToDouble(Type::width)
                                        .max()
                                        .orElse(0))
                .toArray();
        return Rows.compute(own.length, c -> own[c] + (isApart(columns, c) ? INDENT : 0));
    }

    /** Text that is set to the left would touch numbers before it that are set to the right. */
    private static boolean isApart(List<Sheet.Shown> columns, int c) {
        return c > 0 && columns.get(c - 1).numeric() && !columns.get(c).numeric();
    }

    /** With a fixed time, so that one result always gives the same bytes. */
    private static void begin(ZipOutputStream zip, String name) throws IOException {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
    }
}
