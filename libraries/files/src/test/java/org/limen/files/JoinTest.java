package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.limen.core.message.InvalidInput;
import org.limen.core.table.Condition;
import org.limen.files.ReadOptions.Use;
import org.limen.v1.JoinedFile;

class JoinTest {
    private static final String COHORT = "USUBJID,arm,Y\n001,v,1\n002,v,0\n003,p,0\n010,v,0\n";
    private static final String VISITS = "USUBJID,visit,A\n002,late,20\n001,early,1\n001,late,10\n010,early,3\n";

    @Property(tries = 50, seed = "1")
    void everyoneGetsTheirOwnRowInAnyOrderAndNobodyLeaves(@ForAll long seed) {
        Random random = new Random(seed);
        List<Integer> sampled = new ArrayList<>(IntStream.range(0, 60)
                .filter(i -> i == 0 || random.nextBoolean())
                .boxed()
                .toList());
        Collections.shuffle(sampled, random);
        DataFile file = new Reads()
                .join(
                        "lab",
                        sampled.stream()
                                .map(i -> "\n" + i + "," + (100 + i))
                                .collect(Collectors.joining("", "pt_id,A", "")))
                .of(IntStream.range(0, 60)
                        .mapToObj(i -> "\n" + i + "," + i % 2)
                        .collect(Collectors.joining("", "pt_id,Y", "")));
        assertThat(file.joins().get(0))
                .returns(sampled.size(), JoinedFile::getMatched)
                .returns(60 - sampled.size(), JoinedFile::getUnmatched);
        assertThat(Reads.cells(file).get("A"))
                .isEqualTo(IntStream.range(0, 60)
                        .mapToObj(i -> sampled.contains(i) ? 100.0 + i : Double.NaN)
                        .toList());
    }

    @Test
    void aFilterOnAJoinedFilePicksItsRowsAndOneFileCanBeJoinedTwice() {
        DataFile file = new Reads()
                .without("A")
                .with("one.A", Use.MARKER)
                .with("two.A", Use.MARKER)
                .join("one", VISITS)
                .join("two", VISITS)
                .where(Condition.equal("one.visit", "early"))
                .where(Condition.equal("two.visit", "late"))
                .where(Condition.equal("arm", "v"))
                .of(COHORT);
        assertThat(Reads.codes(file)).isEmpty();
        assertThat(Reads.cells(file))
                .containsEntry("one.A", List.of(1.0, Double.NaN, 3.0))
                .containsEntry("two.A", List.of(10.0, 20.0, Double.NaN));
    }

    @Test
    void severalRowsForAPersonAreRefusedWithWhatTellsThemApart() {
        assertThat(new Reads().join("lab", VISITS).refusal(COHORT))
                .returns("lab.USUBJID", InvalidInput::columnName)
                .returns(2, InvalidInput::row)
                .hasMessageContaining("'lab.visit' ('early', 'late')");
    }

    @Test
    void aSharedNameMustSayWhichUnlessTheCohortsOwnAgrees() {
        String lab = "USUBJID,A,Y\n001,10,1\n002,20,0\n";
        assertThat(Reads.codes(new Reads().join("lab", lab).of(COHORT))).containsExactly("JOIN_SHARED_COLUMN");
        assertThat(new Reads().join("lab", lab.replace("20,0", "20,1")).refusal(COHORT))
                .hasMessageContaining("'cohort.Y' or 'lab.Y'");
        assertThat(new Reads().join("one", lab).join("two", lab).refusal(COHORT))
                .hasMessageContaining("'one.A' or 'two.A'");
        assertThat(new Reads()
                        .join("lab", lab)
                        .missing("lab.A=20")
                        .refusal(COHORT)
                        .reason())
                .isEqualTo(InvalidInput.Reason.DUPLICATE);
    }

    @Test
    void idsThatLostTheirPaddingAreMatchedUnlessTwoPeopleShareOne() {
        Reads reads = new Reads().join("lab", "USUBJID,A\n1.0,10\n1e+01,30\n77,5\n");
        DataFile file = reads.of(COHORT);
        assertThat(Reads.codes(file)).containsExactly("JOIN_IDS_RESPELLED", "JOIN_NOT_IN_COHORT");
        assertThat(Reads.cells(file).get("A")).containsExactly(10.0, Double.NaN, Double.NaN, 30.0);
        assertThat(reads.refusal(COHORT + "01,v,0\n").row()).isZero();
        assertThat(new Reads()
                        .join("lab", "USUBJID,A\nS-001,10\n")
                        .refusal(COHORT)
                        .reason())
                .isEqualTo(InvalidInput.Reason.NO_ROWS);
    }

    @Test
    void theKeyIsNeverAGuess() {
        assertThat(new Reads()
                        .join("lab", "X,A\n1,10\n")
                        .refusal("X,Y\n1,0\n2,1\n")
                        .fieldPath())
                .isEqualTo("reading.id");
        assertThat(new Reads()
                        .id("X")
                        .join("lab", "X,A\n1,10\n")
                        .of("X,Y\n1,0\n2,1\n")
                        .joins())
                .hasSize(1);
        assertThat(new Reads()
                        .join("lab", "row_id,A\n1,10\n")
                        .refusal("row_id,Y\n1,0\n2,1\n")
                        .fieldPath())
                .isEqualTo("reading.id");
        assertThat(Reads.cells(new Reads()
                                .id("c,n")
                                .join("lab", "n,c,A\n1,2,10\n")
                                .of("c,n,Y\n1,1,0\n2,1,1\n"))
                        .get("A"))
                .containsExactly(Double.NaN, 10.0);
        String sites = "SITEID,SUBJID,Y\n1,1,0\n2,1,1\n";
        assertThat(new Reads().join("lab", "SUBJID,A\n1,10\n").refusal(sites).fieldPath())
                .isEqualTo("reading.join");
        assertThat(Reads.cells(new Reads()
                                .join("lab", "SUBJID,SITEID,A\n1,2,10\n")
                                .of(sites))
                        .get("A"))
                .containsExactly(Double.NaN, 10.0);
    }

    @Test
    void aFilterThatWasMeantToChoosePeopleDoesNotPassInSilence() {
        Condition high = new Condition("A", Condition.Comparison.AT_LEAST, List.of("15"));
        assertThat(new Reads()
                        .join("lab", VISITS)
                        .where(Condition.equal("visit", "late"))
                        .where(high)
                        .refusal(COHORT)
                        .reason())
                .isEqualTo(InvalidInput.Reason.CONFLICTING_OPTIONS);
        String flags = "USUBJID,kept,B\n001,yes,1\n002,no,2\n";
        Reads reads = new Reads().join("flags", flags).where(Condition.equal("kept", "yes"));
        assertThat(reads.refusal("USUBJID,A,Y\n001,1,0\n002,2,1\n").reason())
                .isEqualTo(InvalidInput.Reason.CONFLICTING_OPTIONS);
        assertThat(Reads.codes(reads.without("A").with("B", Use.MARKER).of(COHORT)))
                .containsExactly("JOIN_FILTER_KEEPS_PEOPLE");
    }

    @Test
    void aBadCellIsPlacedInItsOwnFile() {
        assertThat(new Reads().join("lab", "USUBJID,A\n010,high\n001,2\n").refusal(COHORT))
                .returns("A", InvalidInput::columnName)
                .returns(0, InvalidInput::row);
    }
}
