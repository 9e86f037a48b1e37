package org.limen.gateway.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Splitter;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.message.InvalidInput;
import org.limen.core.work.Cancellation;
import org.limen.runner.Arguments;
import org.limen.runner.FilePieces;
import org.limen.support.Limits;
import org.limen.v1.FilePiece;
import org.limen.v1.Upload;

class UploadsTest {
    private static Arguments whole(String sent, String plan) {
        Uploads uploads = new Uploads(
                Splitter.on(' ')
                        .splitToStream(sent)
                        .map(name -> FilePiece.newBuilder().setName(name).build())
                        .toList(),
                0,
                new Limits(1 << 20),
                Cancellation.NEVER);
        return uploads.whole(uploads.plan(
                Upload.newBuilder().setPlanText(plan.replace(';', '\n')).build()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a.csv|seed = 1|a.csv|[]",
                "a.csv|file = '-'|a.csv|[]",
                "a.csv|file = 'C:\\data\\a.csv'|a.csv|[]",
                "lab.csv a.csv|join = 'x=../lab.csv'|a.csv|[x=lab.csv]",
                "a/t.csv b/t.csv|file = 'b/t.csv';join = 'x=a/t.csv'|b/t.csv|[x=a/t.csv]",
                "a.csv day=57.csv|join = 'day=57.csv'|a.csv|[./day=57.csv]"
            })
    void aPlansNamesFindTheirUploads(String sent, String plan, String file, String joins) {
        assertThat(whole(sent, plan).file()).isEqualTo(file);
        assertThat(whole(sent, plan).plan().getReading().getJoinList()).hasToString(joins);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a.csv|file = 'pom.xml'|no file that was sent",
                        "a.csv|bridge = 'http://127.0.0.1/b.csv'|no file that was sent",
                        "a.csv b.csv|seed = 1|does not use the file 'b.csv'",
                "t.csv|file = 'a/t.csv';bridge = 'b/t.csv'|would both be",
                        "a/t.csv b/t.csv|file = 't.csv'|more than one file",
                        "t.csv t.csv|seed = 1|two files have the name",
                "a.csv|join = 'a.csv'|send the cohort's file too"
            })
    void noFileIsGuessedOrPassedOver(String sent, String plan, String problem) {
        assertThatThrownBy(() -> whole(sent, plan))
                .isInstanceOf(InvalidInput.class)
                .hasMessageContaining(problem);
    }

    @Property(tries = 20, seed = "1")
    void aFileOfAnySizeSurvivesItsPieces(@ForAll @IntRange(max = 3 * FilePieces.PIECE_BYTES) int size)
            throws IOException {
        byte[] bytes = new byte[size];
        new SplittableRandom(size).nextBytes(bytes);
        List<FilePiece> pieces = new ArrayList<>();
        FilePieces.send("a", out -> out.write(bytes), pieces::add);
        assertThat(pieces).allMatch(piece -> piece.getContent().size() <= FilePieces.PIECE_BYTES);
        assertThat(FilePieces.joined(pieces)).isEqualTo(Map.of("a", ByteString.copyFrom(bytes)));
    }
}
