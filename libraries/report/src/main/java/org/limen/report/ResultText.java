package org.limen.report;

import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.limen.core.message.Text;
import org.limen.report.table.Captioned;
import org.limen.report.threshold.Overview;
import org.limen.v1.ResultFile;

/** A result for the terminal. */
public record ResultText(ResultFile file) {
    public void writeTo(Writer out) throws IOException {
        Wording words = new Wording(file);
        line(out, words.rows());
        if (words.roles().getMarkersCount() > 1 || words.options().getCorrelates()) {
            for (Captioned table : View.read(view -> view.overviewTables(words))) {
                table(out, table);
            }
            line(out, new Overview(words).note());
            block(out, new Block.Sentences(Outline.omissions(words)));
        }
        Set<List<String>> described = new HashSet<>();
        for (Section section : Section.all(words)) {
            line(out, "");
            line(
                    out,
                    "== " + section.title()
                            + (words.hasSeveralAnalyses()
                                    ? ""
                                    : ", with the marker " + words.side() + " the threshold"));
            line(out, words.rows(section.sample()));
            // Several horizons share one design.
            if (described.add(List.of(section.main().getGroup(), section.main().getMarker()))) {
                DesignTables design = new DesignTables(words, section.sample());
                for (Captioned table : design.tables()) {
                    table(out, table);
                }
                block(out, new Block.Sentences(design.sentences()));
            }
            for (View view : View.inReadingOrder()) {
                if (words.hasSeveralAnalyses() && !view.heading(words).isEmpty()) {
                    line(out, "");
                    line(out, "-- " + view.heading(words));
                }
                for (Block block : view.results(section)) {
                    block(out, block);
                }
            }
        }
        line(out, "");
        line(out, "An interval covers one row; a band covers all of its curve's rows at once.");
        for (String meaning : Statuses.legend(file.getResult())) {
            line(out, meaning);
        }
    }

    private static void block(Writer out, Block block) throws IOException {
        if (block instanceof Block.Shown shown) {
            table(out, shown.table());
        } else if (block instanceof Block.Sentences notes) {
            for (String sentence : notes.sentences()) {
                line(out, sentence);
            }
        } else if (block instanceof Block.Folded folded) {
            for (Captioned table : folded.printed()) {
                table(out, table);
            }
        }
    }

    private static void table(Writer out, Captioned table) throws IOException {
        line(out, "");
        line(out, table.caption());
        table.sheet().writeText(out);
    }

    /** Wraps at 110 columns. */
    private static void line(Writer out, String text) throws IOException {
        out.write(org.apache.commons.text.WordUtils.wrap(Text.printable(text), 110, "\n", false) + "\n");
    }
}
