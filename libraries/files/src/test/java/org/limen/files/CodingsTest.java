package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.message.InvalidInput;
import org.limen.files.ReadOptions.Use;

class CodingsTest {
    private static Reads timed() {
        return new Reads().with("T", Use.TIME);
    }

    @Test
    void aStatusOfOneAndTwoNeedsItsEventNamed() {
        String text = "A,T,Y\n1,5,1\n2,6,2\n3,7,1\n";
        assertThat(timed().refusal(text)).returns(1, InvalidInput::row).hasMessageContaining("reading.event 2");
        assertThat(timed().with("Y", Use.CENSOR).refusal(text)).hasMessageContaining("reading.event 2");
        assertThat(Reads.cells(timed().event("2").of(text)).get("Y")).containsExactly(0.0, 1.0, 0.0);
    }

    @Test
    void withATimeEveryOtherLabelIsCensoring() {
        String text = "A,T,Y\n1,5,Completed\n2,6,Infected\n3,7,Moved\n4,2,infected\n";
        DataFile file = timed().event("Infected").of(text);
        assertThat(Reads.cells(file).get("Y")).containsExactly(0.0, 1.0, 0.0, 1.0);
        assertThat(Reads.codes(file)).containsExactly("SEVERAL_CENSORING_LABELS");
        assertThat(new Reads().event("Infected").refusal(text).mentionedFields())
                .contains("roles.time");
        assertThat(timed().event("Infected").refusal(text + "5,3,Infected.\n").row())
                .isEqualTo(4);
    }

    @Test
    void aZeroTiterIsUnderTheLimitOnceThatIsGiven() {
        String text = "A,Y\n0,1\n100,0\n1000,0\n";
        assertThat(new Reads().log10(null).refusal(text).mentionedFields()).contains("reading.lower_limit");
        DataFile file = new Reads().log10("20").of(text);
        assertThat(Reads.cells(file).get("A")).containsExactly(1.0, 2.0, 3.0);
        assertThat(Reads.codes(file)).containsExactly("TITERS_AT_LIMIT");
        assertThat(Reads.cells(new Reads().log10("20").missing("A=0").of(text)).get("A"))
                .startsWith(Double.NaN);
    }

    @ParameterizedTest
    @CsvSource({
        "3c73746174615f6474613e,Stata",
        "720201000600,Stata",
        "24464c3240,SPSS",
        "580a00000003,RDS",
        "524458330a580a,RData",
        "4152524f57310000,Feather",
        "fd377a585a00,xz"
    })
    void otherProgramsFormatsAreRefusedByName(String start, String name) {
        assertThat(new Reads().refusal(HexFormat.of().parseHex(start)))
                .returns(InvalidInput.Reason.UNREADABLE_FILE, InvalidInput::reason)
                .hasMessageContaining(name);
    }
}
