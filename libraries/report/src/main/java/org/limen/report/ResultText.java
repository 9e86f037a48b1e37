package org.limen.report;

import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.limen.core.message.Text;
import org.limen.report.threshold.Findings;
import org.limen.report.threshold.Overview;
import org.limen.report.threshold.ResultTables;
import org.limen.v1.Curve;
import org.limen.v1.ResultFile;

/** A result for the terminal. */
public record ResultText(ResultFile file) {
    public void writeTo(Writer out) throws IOException {
        Wording words = new Wording(file);
        line(out, words.rows());
        if (words.roles().getMarkersCount() > 1) {
            Overview overview = new Overview(words);
            table(out, overview.table());
            line(out, overview.note());
        }
        String title = "";
        Set<List<String>> described = new HashSet<>();
        for (Curve curve : file.getResult().getCurvesList()) {
            Findings findings = new Findings(words, curve);
            if (!words.title(curve).equals(title)) {
                title = words.title(curve);
                line(out, "");
                line(out, "== " + title + ", with the marker " + words.side() + " the threshold");
                line(out, words.rows(words.sample(curve)));
                line(out, findings.absoluteProtection().orElse(""));
                DesignTables design = new DesignTables(words, words.sample(curve));
                // Several horizons share one design.
                if (described.add(List.of(curve.getGroup(), curve.getMarker()))) {
                    for (ResultTables.Captioned table : design.tables()) {
                        table(out, table);
                    }
                    for (String sentence : design.sentences()) {
                        line(out, sentence);
                    }
                }
            }
            ResultTables tables = new ResultTables(words, curve);
            table(out, tables.risks());
            for (ResultTables.Captioned variant : tables.variants()) {
                table(out, variant);
            }
            for (String sentence : findings.details()) {
                line(out, sentence);
            }
            if (curve.getBinsCount() > 0) {
                table(out, tables.bins());
                line(out, findings.acrossBins().orElse("Too few bins have events for a test across them."));
            }
            for (ResultTables.Captioned table : tables.contrasts(false)) {
                table(out, table);
            }
        }
        line(out, "");
        line(out, "An interval covers one threshold; the band covers all of them at once.");
        for (String meaning : Statuses.legend(file.getResult())) {
            line(out, meaning);
        }
    }

    private static void table(Writer out, ResultTables.Captioned table) throws IOException {
        line(out, "");
        line(out, table.caption());
        table.sheet().writeText(out);
    }

    /** Wraps at 110 columns. */
    private static void line(Writer out, String text) throws IOException {
        out.write(org.apache.commons.text.WordUtils.wrap(Text.printable(text), 110, "\n", false) + "\n");
    }
}
