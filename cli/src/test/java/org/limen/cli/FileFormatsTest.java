package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file in any form gives the clean file's result, or a message that names the cause. */
class FileFormatsTest {
    private static final String OPTIONS =
            "--marker titer --outcome sick --covariates age,site,change --learner glm --folds 1 --thresholds 10,30 --format csv";
    private static final Path FILES = Run.RESOURCES.resolve("files");
    private static String clean;
    private static String expected;

    @BeforeAll
    static void readClean() throws IOException {
        clean = Files.readString(FILES.resolve("small.csv"));
        expected = Run.analyzeText(clean, OPTIONS).succeeded();
    }

    private static String outcomes(String yes, String no) {
        return clean.replaceAll("(?m)^(P[^,]*,[^,]*),1,", "$1," + yes + ",")
                .replaceAll("(?m)^(P[^,]*,[^,]*),0,", "$1," + no + ",");
    }

    private static String firstTiter(String value) {
        return clean.replaceFirst("P001,[^,]*", "P001," + value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"west", "West.", "Ｗｅｓｔ", "We st"})
    void labelsThatLookAlikeGetAWarning(String typo) {
        Run run = Run.analyzeText(clean.replaceFirst("West", typo), OPTIONS);
        assertThat(run.succeeded()).isNotEqualTo(expected);
        assertThat(run.notices()).contains("LABELS_LOOK_ALIKE");
        assertThat(run.err()).contains("'" + typo + "' and 'West'");
    }

    private static byte[] gzip(byte[] bytes, int times) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            for (int k = 0; k < times; k++) {
                out.write(bytes);
            }
        }
        return packed.toByteArray();
    }

    private static byte[] workbook(String... sheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "about the data");
            for (String name : sheets) {
                Worksheet sheet = book.newWorksheet(name);
                sheet.value(0, 0, "A title");
                List<String> lines = clean.lines().toList();
                for (int r = 0; r < lines.size(); r++) {
                    List<String> cells = Splitter.on(',').splitToList(lines.get(r));
                    for (int c = 0; c < cells.size(); c++) {
                        if (cells.get(c).matches("[-\\d.]+")) {
                            sheet.value(r + 2, c, Double.parseDouble(cells.get(c)));
                        } else if (!cells.get(c).isEmpty()) {
                            sheet.value(r + 2, c, cells.get(c));
                        }
                    }
                }
            }
        }
        return bytes.toByteArray();
    }

    private static Arguments text(String name, String table, String options) {
        return Arguments.of(name, table.getBytes(StandardCharsets.UTF_8), options);
    }

    static Stream<Arguments> sameTable() throws IOException {
        Stream.Builder<Arguments> forms = Stream.builder();
        for (String charset : List.of("UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252")) {
            forms.add(Arguments.of(charset, clean.getBytes(Charset.forName(charset)), " --reference site=Süd"));
        }
        for (String file : List.of("small.sas7bdat", "small-v5.xpt", "small-v8.xpt")) {
            forms.add(Arguments.of(file, Files.readAllBytes(FILES.resolve(file)), " --reference site=Süd"));
        }
        for (String file : List.of("snappy", "zstd", "gzip", "lz4", "version-2")) {
            forms.add(Arguments.of(
                    file, Files.readAllBytes(FILES.resolve("small-" + file + ".parquet")), " --reference site=Süd"));
        }
        Stream.of("NA", "n/a", "NaN", "NULL", ".")
                .forEach(blank -> forms.add(text(blank, clean.replace(",,", "," + blank + ","), "")));
        return Stream.concat(
                forms.build(),
                Stream.of(
                        text("byte-order mark", "\uFEFF" + clean.replaceAll("(?m)^[^,]*,", ""), ""),
                        text(
                                "CRLF and empty rows",
                                clean.replace("\n", "\r\n").replace("P005", ",,,,,\r\n\r\nP005"),
                                ""),
                        text("tabs", clean.replace(',', '\t'), ""),
                        text(
                                "semicolons and decimal commas",
                                clean.replace(',', ';').replace('.', ','),
                                ""),
                        text(
                                "R's row names",
                                Streams.mapWithIndex(
                                                clean.lines(),
                                                (line, n) ->
                                                        (n == 0 ? "" : "\"" + n + "\"\t") + line.replace(',', '\t'))
                                        .collect(Collectors.joining("\n")),
                                ""),
                        text("aligned by spaces", clean.replace(",,", ",NA,").replace(",", "   "), ""),
                        text("single spaces around blanks", clean.replace(',', ' '), ""),
                        text("errors saved as text", clean.replace(",,", ",#N/A,"), ""),
                        text(
                                "summary rows",
                                clean + "Mean,41.2,0.4,44,,0.1\nSD,3,0.5,9,,1\n\nSource: the lab, 2021\n",
                                ""),
                        text("title", "Trial \"7, titer by age\n\n" + clean, ""),
                        text("spaces", clean.replace(",", " , "), ""),
                        text("header case", clean.replaceFirst("titer,sick", "TITER,Sick"), ""),
                        text("TRUE and FALSE", outcomes("TRUE", "false"), ""),
                        text("Yes and No", outcomes("Yes", "No"), ""),
                        text("two labels", outcomes("Case", "Control"), " --event case"),
                        text("1 and 2", outcomes("2.0", "1"), " --event 2"),
                        Arguments.of("gzip", gzip(clean.getBytes(StandardCharsets.UTF_8), 1), ""),
                        Arguments.of("xlsx", workbook("Data"), ""),
                        Arguments.of("a chosen sheet", workbook("One", "Two"), " --sheet Two")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sameTable")
    void givesTheCleanResult(String name, byte[] file, String options) {
        assertThat(Run.analyzeBytes(file, OPTIONS + options).succeeded())
                .as(name)
                .isEqualTo(
                        options.contains("reference")
                                ? Run.analyzeText(clean, OPTIONS + options).succeeded()
                                : expected);
    }

    static Stream<Arguments> faultyFiles() throws IOException {
        byte[] sas = Files.readAllBytes(FILES.resolve("small.sas7bdat"));
        byte[] transport = Files.readAllBytes(FILES.resolve("small-v5.xpt"));
        return Stream.of(
                text("--below-limit", firstTiter("<10"), ""),
                text("row 1 (line 2): '1O.5' is not a number", firstTiter("1O.5"), ""),
                text("'Inf' is not a number", firstTiter("Inf"), ""),
                text("has no logarithm", firstTiter("0"), " --log10"),
                text("--decimal", firstTiter("\"1,280\""), ""),
                text(
                        "column 'age', row 7 (line 8): 'fourty' is not a number",
                        clean.replaceFirst("(P007,[^,]*,[^,]*),", "$1,fourty"),
                        ""),
                text("a number with a unit", clean.replaceAll("(?m)(\\d)$", "$1 kg"), ""),
                text("looks like a summary row", clean.replace("P041", "Total,3,1,40,,0\nP041"), ""),
                text("line 82 has 1 cell", clean + "P081", ""),
                text("--event", outcomes("Case", "Control"), ""),
                text("no column 'titer'; the nearest is 'titre'", clean.replace("titer", "titre"), ""),
                text("both have this name", clean.replace("id,", "age,"), ""),
                text("line 6 has 7 cells", clean.replace("P005", "P,005"), ""),
                text("quotation mark", clean.replace("P005", "\"P005"), ""),
                text(
                        "runs over what look like whole rows",
                        clean.replace("P005", "\"P005").replace("P009", "P009\""),
                        ""),
                text("no rows", clean.lines().findFirst().orElseThrow(), ""),
                text("empty", "", ""),
                text("past a limit", clean.replace("P005", "x".repeat(40_000)), ""),
                text("past a limit", "a,".repeat(20_000), ""),
                Arguments.of("past a limit", bomb(), ""),
                Arguments.of("past a limit", Files.readAllBytes(FILES.resolve("many-rows.parquet")), ""),
                Arguments.of(
                        "cut short", Arrays.copyOf(Files.readAllBytes(FILES.resolve("small-zstd.parquet")), 900), ""),
                Arguments.of("--sheet", workbook("One", "Two"), ""),
                Arguments.of("cut short", Arrays.copyOf(workbook("One"), 2000), ""),
                Arguments.of("cut short", Arrays.copyOf(gzip(clean.getBytes(StandardCharsets.UTF_8), 1), 600), ""),
                Arguments.of("cut short", Arrays.copyOf(transport, transport.length - 50), ""),
                Arguments.of("cut short", Arrays.copyOf(sas, sas.length - 3000), ""));
    }

    /** The clean table, then 60 MB of spaces. */
    private static byte[] bomb() throws IOException {
        return com.google.common.primitives.Bytes.concat(
                gzip(clean.getBytes(StandardCharsets.UTF_8), 1),
                gzip((" ".repeat(30_000) + "\n").getBytes(StandardCharsets.UTF_8), 2000));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faultyFiles")
    void isRefusedWithItsCause(String cause, byte[] file, String options) {
        Run.analyzeBytes(file, OPTIONS + options).refused(cause);
    }

    @Test
    void titersUnderTheLimitFollowTheRuleGiven() {
        assertThat(Run.analyzeText(firstTiter("<10"), OPTIONS + " --below-limit half")
                        .succeeded())
                .isEqualTo(Run.analyzeText(firstTiter("5"), OPTIONS).succeeded());
        assertThat(Run.analyzeText(firstTiter("< 10"), OPTIONS + " --below-limit limit")
                        .succeeded())
                .isEqualTo(Run.analyzeText(firstTiter("10"), OPTIONS).succeeded());
        assertThat(Run.analyzeText(firstTiter("\"1,280\""), OPTIONS + " --decimal point")
                        .succeeded())
                .isEqualTo(Run.analyzeText(firstTiter("1280"), OPTIONS).succeeded());
    }

    @Test
    void log10KeepsTheSameRowsAboveAndShowsBothScales() {
        Run.Row row =
                Run.analyzeText(firstTiter("30"), OPTIONS + " --log10").rows().get(1);
        assertThat(row.cells())
                .containsEntry("threshold_natural", "30")
                .containsEntry(
                        "n_above",
                        Run.analyzeText(firstTiter("30"), OPTIONS).rows().get(1).text("n_above"));
        assertThat(row.number("threshold")).isEqualTo(Math.log10(30));
    }
}
