package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.report.Content;
import org.limen.report.ResultFiles;
import org.limen.report.WholeFiles;

class ResultFolderTest {
    static final String HOSTILE = "=1+<script>alert(\"x\")</script>{a|b}&";

    @TempDir
    Path folder;

    /** A report whose marker, covariate labels and groups are all hostile text. */
    static void writeHostileReport(Path folder) throws IOException {
        String quoted = "\"" + HOSTILE.replace("\"", "\"\"") + "\"";
        AtomicInteger ids = new AtomicInteger();
        String table = IdentitiesTest.withColumn(
                        IdentitiesTest.simulated("missingness", 800, 1),
                        "kind,group,id",
                        row -> (row.number("W2") == 1 ? quoted : "b") + "," + quoted + ",person"
                                + ids.incrementAndGet())
                .replaceFirst(",A,", "," + quoted + ",");
        Path file = Files.writeString(folder.resolve("data.csv"), table);
        Run.analyze(
                        file,
                        "--outcome Y --covariates W1,kind --by group --cluster id --learner gam --grid 4 --risk-target 0.1",
                        "--marker",
                        HOSTILE,
                        "--out",
                        folder)
                .succeeded();
    }

    @Test
    void usersTextStaysTextNoIdIsKeptAndTheReportCanBeDrawnAgain() throws Exception {
        writeHostileReport(folder);
        String html = Files.readString(folder.resolve("report.html"));
        assertThat(html).doesNotContain("<script", "person1").contains("&lt;script&gt;");
        assertThat(folder.resolve("result.json")).content().doesNotContain("person1");
        assertThat(Run.parse(Files.readString(folder.resolve("results.csv")))
                        .get(0)
                        .cells())
                .containsEntry("marker", "'" + HOSTILE)
                .containsEntry("group", "'" + HOSTILE);
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("figure-1-risk.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains(HOSTILE);
        Run.of(new byte[0], "", "report", folder.resolve("result.json"), "--out", folder.resolve("again"))
                .succeeded();
        assertThat(folder.resolve("again/report.html")).hasContent(html);
    }

    @Test
    void aFailedWriteLeavesEarlierFilesAndASuccessfulOneRemovesStaleOnes() throws IOException {
        WholeFiles.write(folder, Map.of("a", Content.of("old"), "stale", Content.of("old")), name -> false);
        Map<String, Content> files = new TreeMap<>(Map.of("a", Content.of("new"), "b", out -> {
            throw new IOException("disk full");
        }));
        assertThatThrownBy(() -> WholeFiles.write(folder, files, name -> true)).hasMessageContaining("disk full");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "stale");
        assertThat(folder.resolve("a")).hasContent("old");
        WholeFiles.write(folder, Map.of("a", Content.of("new")), "stale"::equals);
        assertThat(folder.toFile().list()).containsExactly("a");
    }

    /** Every stored value is there. Fields that later releases added may stand beside them. */
    private static void holds(JsonElement read, JsonElement stored) {
        if (stored.isJsonObject()) {
            stored.getAsJsonObject()
                    .asMap()
                    .forEach((name, value) -> holds(read.getAsJsonObject().get(name), value));
        } else if (stored.isJsonArray()) {
            assertThat(read.getAsJsonArray()).hasSameSizeAs(stored.getAsJsonArray());
            for (int k = 0; k < stored.getAsJsonArray().size(); k++) {
                holds(read.getAsJsonArray().get(k), stored.getAsJsonArray().get(k));
            }
        } else {
            assertThat(read).isEqualTo(stored);
        }
    }

    /** The stored files must never be regenerated: they stand for users' saved results. */
    @Test
    void aVersionOneResultOpensWholeAndALaterOneIsRefused() throws IOException {
        Path stored = Run.RESOURCES.resolve("stored/result-v1.json");
        holds(
                JsonParser.parseString(ResultFiles.toJson(ResultFiles.read(stored))),
                JsonParser.parseString(Files.readString(stored)));
        Run.of(new byte[0], "", "report", stored, "--out", folder).succeeded();
        assertThat(folder.resolve("results.csv"))
                .hasSameTextualContentAs(Run.RESOURCES.resolve("stored/results-v1.csv"));
        Path later = Files.writeString(folder.resolve("later.json"), "{\"format_version\": 2, \"result\": 7}");
        Run.of(new byte[0], "", "report", later).refused("format version 2");
        Run.of(new byte[0], "", "report", folder.resolve("results.csv")).refused("not a whole result.json");
    }
}
