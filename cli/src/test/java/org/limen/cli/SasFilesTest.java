package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Doubles;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.limen.files.format.Allowance;
import org.limen.files.format.Formats;
import org.limen.files.format.Request;

/** SAS data sets are read whole and exactly. */
class SasFilesTest {
    private static final Path CASES = Run.RESOURCES.resolve("cases");

    private static List<List<String>> read(byte[] file) throws IOException {
        List<List<String>> table = new ArrayList<>();
        Formats.read(
                new ByteArrayInputStream(file),
                null,
                new Request(List.of(), null, null, column -> List.of(), false),
                Allowance.wholeHeap(),
                notice -> {},
                records -> {
                    table.add(records.header());
                    while (records.next()) {
                        table.add(IntStream.range(0, records.header().size())
                                .mapToObj(c -> records.cell(c).text())
                                .toList());
                    }
                });
        return table;
    }

    private static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(CASES.resolve(name + ".sas7bdat"));
    }

    @Test
    void everyPublicFileEqualsWhatOtherReadersFind() throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.list(Run.shared("public-files", ""))) {
            files = all.filter(file -> file.toString().endsWith(".sas7bdat")).toList();
        }
        assertThat(files).hasSizeGreaterThan(10);
        for (Path file : files) {
            List<List<String>> actual = read(Files.readAllBytes(file));
            List<CsvRecord> expected = CsvReader.builder()
                    .skipEmptyLines(false)
                    .ofCsvRecord(Files.readString(Path.of(file.toString().replace(".sas7bdat", ".expected.csv"))))
                    .stream()
                    .toList();
            assertThat(actual).as(file.toString()).hasSameSizeAs(expected);
            for (int r = 0; r < actual.size(); r++) {
                assertThat(actual.get(r)).hasSize(expected.get(r).getFieldCount());
                for (int c = 0; c < actual.get(r).size(); c++) {
                    assertSame(actual.get(r).get(c), expected.get(r).getField(c).strip(), file + ", row " + r);
                }
            }
        }
    }

    /** R prints 15 digits. */
    private static void assertSame(String actual, String expected, String place) {
        Double number = Doubles.tryParse(expected);
        if (number != null) {
            assertThat(Double.parseDouble(actual)).as(place).isCloseTo(number, within(Math.abs(number) * 1e-13));
        } else if (expected.matches("\\d{4}-\\d\\d-\\d\\d")) {
            assertThat(LocalDate.of(1960, 1, 1).plusDays(Long.parseLong(actual)))
                    .as(place)
                    .hasToString(expected);
        } else {
            assertThat(actual).as(place).isEqualTo(expected);
        }
    }

    @Test
    void theRowsAreCountedAgainstTheDeclaredNumber() throws IOException {
        for (int declared : new int[] {39, 41}) {
            byte[] file = bytes("sas-compressed");
            ByteBuffer buffer = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
            buffer.putInt(1024 + buffer.getInt(1024 + 24) + 24, declared);
            assertThatThrownBy(() -> read(file)).hasMessageContaining("declares " + declared + " rows");
        }
    }

    @Test
    void aRoundFirstNumberIsNotTakenForPadding() throws IOException {
        byte[] file = bytes("sas-stattransfer");
        List<List<String>> before = read(file);
        ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putDouble(1024 + 132, 20);
        List<List<String>> after = read(file);
        assertThat(after.get(1).get(0)).isEqualTo("20");
        assertThat(after.subList(2, 41)).isEqualTo(before.subList(2, 41));
    }

    @Property(tries = 150, seed = "14")
    void aDamagedFileIsReadOrRefusedInWords(
            @ForAll @net.jqwik.api.constraints.IntRange(max = 9215) int position, @ForAll byte value)
            throws IOException {
        byte[] file = bytes("sas-compressed");
        file[position] = value;
        Run run = Run.analyzeBytes(
                file, "--marker titer --outcome y --estimator unadjusted --thresholds 10 --format csv");
        assertThat(run.code()).as(run.err()).isIn(0, 2);
        assertThat(run.err()).doesNotContain("Exception");
    }
}
