package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.message.InvalidInput;
import org.limen.core.table.Condition;
import org.limen.files.ReadOptions.Use;
import org.limen.v1.DateOrder;

class PeriodsTest {
    private static Reads timed() {
        return new Reads().with("T", Use.TIME);
    }

    private static String table(String... startsAndEnds) {
        return IntStream.range(0, startsAndEnds.length)
                .mapToObj(i -> i + "\t" + i % 2 + "\t" + startsAndEnds[i].replace('|', '\t'))
                .collect(Collectors.joining("\n", "A\tY\tS\tT\n", "\n"));
    }

    private static List<Double> times(Reads reads, String... rows) {
        return Reads.cells(reads.of(table(rows))).get("T");
    }

    @Property(tries = 150, seed = "1")
    void datesInEverySpellingGiveTheDaysBetweenThem(@ForAll long seed, @ForAll @IntRange(max = 10) int spelling) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(
                List.of(
                                "uuuu-MM-dd",
                                "uuuuMMdd",
                                "uuuu/M/d",
                                "dd/MM/uuuu",
                                "M/d/uuuu",
                                "dd.MM.uuuu",
                                "ddMMMuuuu",
                                "d-MMM-uu",
                                "MMMM d, uuuu",
                                "uuuu-MM-dd'T00:00:00Z'",
                                "ddMMMuuuu':00:00:00'")
                        .get(spelling),
                Locale.US);
        List<Integer> days = new SplittableRandom(seed).ints(40, 0, 800).boxed().toList();
        String[] rows = IntStream.range(0, 40)
                .mapToObj(i -> {
                    LocalDate start = LocalDate.of(2020, 2, 1).plusDays(i);
                    return format.format(start) + "|" + format.format(start.plusDays(days.get(i)));
                })
                .toArray(String[]::new);
        assertThat(times(timed().start("S"), rows))
                .isEqualTo(days.stream().map(Integer::doubleValue).toList());
    }

    @Test
    void anAmbiguousDayAndMonthIsRefusedUntilTheOrderIsGiven() {
        String[] rows = {"01/02/2021|01/03/2021", "02/02/2021|03/03/2021"};
        assertThat(timed().start("S").refusal(table(rows)))
                .returns("S", InvalidInput::columnName)
                .hasMessageContaining("reading.date_order");
        assertThat(times(timed().start("S").order(DateOrder.DATE_ORDER_DMY), rows))
                .containsExactly(28.0, 29.0);
        assertThat(times(timed().start("S").order(DateOrder.DATE_ORDER_MDY), rows))
                .containsExactly(1.0, 29.0);
    }

    @ParameterizedTest
    @CsvSource({
        "2021-03|2021-05-01",
        "2021-02-30|2021-05-01",
        "13/02/2021|2021-05-01",
        "1900-01-01|2021-05-01",
        "44000|2021-05-01",
        "|2021-05-01"
    })
    void aStartThatIsNoSureDateIsRefusedInItsRow(String row) {
        assertThat(timed().start("S")
                        .refusal(table("2021-01-01|2021-05-01", "2021-01-02|2021-05-01", "2021-01-03|2021-05-01", row)))
                .returns("S", InvalidInput::columnName)
                .returns(3, InvalidInput::row);
    }

    @Test
    void numbersThatAreDatesOrLengthsAreNotSubtracted() {
        assertThat(timed().start("S")
                        .refusal(table("17032021|25062021", "1042021|30062021"))
                        .columnName())
                .isEqualTo("S");
        assertThat(timed().start("S")
                        .refusal(table("2021-01-01|120", "2021-01-02|365"))
                        .columnName())
                .isEqualTo("T");
        assertThat(timed().refusal(table("0|2021-05-01", "0|2021-06-01")).mentionedFields())
                .contains("reading.start");
    }

    @Test
    void timesOfDayCountOnlyWhereBothEndsHaveThem() {
        assertThat(times(
                        timed().start("S"),
                        "2021-01-01T18:00+02:00|2021-01-02 04:00:00Z",
                        "2021-01-01 6:00 PM|2021-01-02T00:00"))
                .containsExactly(0.5, 0.25);
        assertThat(times(timed().start("S"), "2021-01-01T18:00|2021-01-01", "2021-01-01T06:00|2021-01-03"))
                .containsExactly(0.0, 2.0);
    }

    @Test
    void anEventBeforeTheStartIsNamedWithAFilterThatLeavesItOut() {
        String[] rows = {"57|300", "57|20", "60|60", "55|100"};
        assertThat(timed().start("S").refusal(table(rows)))
                .returns(1, InvalidInput::row)
                .hasMessageContaining("1 event", "T>=S");
        assertThat(times(
                        timed().start("S").where(new Condition("T", Condition.Comparison.AT_LEAST, List.of("S"))),
                        rows))
                .containsExactly(243.0, 0.0, 45.0);
    }

    @Test
    void aFilterCanCompareWithADate() {
        assertThat(times(
                        timed().where(new Condition("S", Condition.Comparison.AT_MOST, List.of("2021-03-01"))),
                        "01MAR2021:10:00:00|1",
                        "02MAR2021|2",
                        "28FEB2021|3"))
                .containsExactly(1.0, 3.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "365 days;1 day;365;1",
                "52 weeks;3wk;52;3",
                "2 weeks;3 days;14;3",
                "0.2857142857142857 weeks;1e+01 weeks;0.2857142857142857;10",
                "1 days 12:00:00;0 days 06:00:00;1.5;0.25",
                "P1W2D;PT36H;9;1.5",
                "2 days, 6:00:00;12:00:00;2.25;0.5"
            })
    void durationsKeepTheUnitThatAllHaveOrBecomeDays(String one, String other, double first, double second) {
        DataFile file = timed().of(table("0|" + one, "0|" + other));
        assertThat(Reads.codes(file)).containsExactly("TIME_UNIT");
        assertThat(Reads.cells(file).get("T"))
                .satisfiesExactly(
                        time -> assertThat(time).isCloseTo(first, within(1e-12)),
                        time -> assertThat(time).isCloseTo(second, within(1e-12)));
    }

    @ParameterizedTest
    @CsvSource({
        "parquet,'',duration_s",
        "parquet,'',duration_ms",
        "parquet,'',duration_us",
        "parquet,'',duration_ns",
        "parquet,start,end_s",
        "parquet,start,end_ns",
        "parquet,start,end_local",
        "sas7bdat,start,end",
        "sas7bdat,start,moment",
        "xpt,start,end",
        "xpt,start,moment"
    })
    void eachFormatsOwnTypesGiveDays(String format, String start, String time) throws IOException {
        DataFile file = new Reads()
                .with(time, Use.TIME)
                .start(start)
                .of(Files.readAllBytes(Path.of("src/test/resources/times." + format)));
        assertThat(Reads.cells(file).get(time)).containsExactly(30.0, 200.0, 365.0);
    }
}
