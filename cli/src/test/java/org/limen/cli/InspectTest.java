package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectTest {
    private static Run inspect(Object file, String options) {
        return Run.of(new byte[0], options, "inspect", file);
    }

    private static Path example(String name) {
        return Run.RESOURCES.resolve("cases").resolve(name);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "code-99.csv|-99 may be a code", "adtte-cnsr.csv|--censor", "flag-y-blank.csv|--blank-is-no",
                        "region-na.csv|region=none",
                "titer-ratio.csv|laboratory notation", "titer-as-time.xlsx|shown as a time", "adis-long.csv|'AVISIT'",
                        "pandas-zero.csv|pandas"
            })
    void namesWhatIsSuspicious(String file, String words) {
        Run run = inspect(example(file), "");
        assertThat(run.succeeded() + run.err()).contains(words);
    }

    @Test
    void aCleanFileRaisesNothing() {
        Run run = inspect(example("clean.csv"), "");
        assertThat(run.succeeded())
                .startsWith("60 rows, 5 columns")
                .contains("0 (46), 1 (14)")
                .doesNotContain("To check");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void printsRowsThatReadBackTheSame() throws IOException {
        assertThat(inspect(example("footnote.xlsx"), "--format csv")
                        .succeeded()
                        .lines()
                        .toList())
                .isEqualTo(Files.readAllLines(example("clean.csv")));
        assertThat(inspect(example("iso-date.xlsx"), "--format csv")
                        .rows()
                        .get(0)
                        .number("visit"))
                .isEqualTo(44256);
        assertThat(inspect(example("code-99.csv"), "--format csv --missing -99")
                        .succeeded()
                        .lines()
                        .toList())
                .isEqualTo(Files.readAllLines(example("code-99-right.csv")));
    }

    /** The values are those that R's readxl gives. */
    @Test
    void publicWorkbooksAgreeWithAnotherReader() {
        Function<String, Path> book = name -> Run.shared("public-files", "readxl-" + name + ".xlsx");
        assertThat(inspect(book.apply("inlineStr2"), "--format csv")
                        .rows()
                        .get(0)
                        .cells())
                .containsEntry("ID", "RQ11610")
                .containsKey("NNNN");
        assertThat(inspect(book.apply("los-angeles-arrests-xlsx"), "--format csv")
                        .succeeded())
                .startsWith("BKG_NUM,")
                .contains("\n4894831,01/30/17,00:05,4210,", ",150,31103,");
        assertThat(inspect(book.apply("new_line_errors"), "--format csv")
                        .rows()
                        .get(0)
                        .text("column_name"))
                .contains("text \r")
                .doesNotContain("_x000D_");
        assertThat(inspect(book.apply("types"), "--format csv").rows()).hasSize(4);
        assertThat(inspect(book.apply("types"), "--format csv --sheet smorgasbord")
                        .succeeded())
                .contains("numeric formula,1.6900000000000002\n", "date formula,40969\n", "error #N/A explicit,\n");
    }

    @Property(tries = 100, seed = "14")
    void everyNumberIsReadExactly(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> cells = IntStream.range(0, 2_100)
                .mapToObj(i -> BigDecimal.valueOf(random.nextLong() >> random.nextInt(10, 60), random.nextInt(12))
                        .toString())
                .toList();
        Run run = Run.of(
                ("x\n" + String.join("\n", cells)).getBytes(StandardCharsets.UTF_8), "--format csv", "inspect", "-");
        assertThat(run.rows().stream().map(row -> row.number("x")).toList())
                .isEqualTo(cells.stream().map(Double::valueOf).toList());
    }
}
