package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SecondHeaderTest {
    private static String table(String second) {
        return "id,A,Y,sex\n" + second
                + IntStream.rangeClosed(1, 40)
                        .mapToObj(i -> "\nP" + i + ",1:" + i + "," + i % 2 + ",F")
                        .collect(Collectors.joining());
    }

    @Test
    void aRowOfLabelsNamesTheColumns() {
        DataFile file = new Reads().of(table("Participant,Titer (1/dil),Infected,Sex"));
        assertThat(Reads.codes(file)).containsExactly("LABEL_ROW");
        assertThat(file.labels()).containsEntry("A", "Titer (1/dil)").containsEntry("Y", "Infected");
        assertThat(Reads.cells(file).get("A")).hasSize(40).startsWith(1.0).endsWith(40.0);
    }

    @Test
    void aRowOfUnitsIsRefusedAsThat() {
        assertThat(new Reads().refusal(table(",IU/mL,(0/1),"))).hasMessageContaining("line 2", "units");
        assertThat(new Reads().refusal(table(",-,-,"))).hasMessageContaining("line 2", "units");
    }

    @Test
    void aPersonOfWhomLittleIsKnownStaysARow() {
        assertThat(Reads.cells(new Reads().missing("lost,refused").of(table("P0,lost,refused,F")))
                        .get("A"))
                .hasSize(41);
        assertThat(Reads.cells(new Reads().of(table("P0,,NA,M"))).get("A")).hasSize(41);
        assertThat(new Reads().refusal(table("P0,pending,unknown,M")).row()).isZero();
    }
}
