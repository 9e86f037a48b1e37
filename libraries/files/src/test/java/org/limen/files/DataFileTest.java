package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.table.Condition;

class DataFileTest {
    private static DataFile read(byte[] bytes, Condition... where) {
        Reads reads = new Reads();
        Stream.of(where).forEach(reads::where);
        return reads.of(bytes);
    }

    private static DataFile read(String text, Condition... where) {
        return read(text.getBytes(StandardCharsets.UTF_8), where);
    }

    private static List<Double> markers(DataFile file) {
        return file.takeTable().getColumns(0).getNumbers().getValuesList();
    }

    @Property(tries = 100, seed = "1")
    void numbersComeBackExactlyInEveryDialect(
            @ForAll long seed, @ForAll @IntRange(max = 2) int dialect, @ForAll boolean zipped) throws IOException {
        List<Double> values =
                new SplittableRandom(seed).doubles(20, 0.01, 50).boxed().toList();
        String between = List.of(",", "\t", ";").get(dialect);
        String text = IntStream.range(0, 20)
                .mapToObj(i -> values.get(i).toString().replace('.', dialect == 2 ? ',' : '.') + between + i % 2)
                .collect(Collectors.joining("\r\n", "A" + between + "Y\r\n", ""));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = zipped ? new GZIPOutputStream(bytes) : bytes) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        assertThat(markers(read(bytes.toByteArray()))).isEqualTo(values);
    }

    @Test
    void titersBeyondALimitAreReadAndNamed() {
        DataFile file = read("A,Y\n<1:10,1\n1:40,0\n>1:2560,0\n");
        assertThat(markers(file)).containsExactly(5.0, 40.0, 2560.0);
        assertThat(file.notices())
                .extracting(Notice::code, Notice::column)
                .containsExactly(tuple("TITERS_AT_LIMIT", "A"));
    }

    @Test
    void aBadCellIsPlacedInTheFileUnlessAFilterLeavesItOut() {
        String text = "arm,A,Y\np,1,0\nv,2,1\np,high,0\nv,4,0\n";
        assertThatThrownBy(() -> read(text))
                .isInstanceOfSatisfying(
                        InvalidInput.class,
                        fault -> assertThat(fault)
                                .returns("A", InvalidInput::columnName)
                                .returns(2, InvalidInput::row));
        DataFile file = read(text, Condition.equal("arm", "v"));
        assertThat(markers(file)).containsExactly(2.0, 4.0);
        assertThat(file.fileRow(1)).isEqualTo(3);
    }

    @Test
    void whatIsSkippedOrAssumedGetsANotice() {
        DataFile file = read("Étude 12\nA,Y,site\n1,0,Zürich\n,,\n2,1,Bern\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThat(markers(file)).containsExactly(1.0, 2.0);
        assertThat(file.notices()).extracting(Notice::code).contains("TITLE_SKIPPED", "EMPTY_ROWS_SKIPPED");
    }
}
