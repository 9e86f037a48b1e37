package org.limen.report;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.apache.commons.text.WordUtils;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.report.table.Columns;
import org.limen.report.table.Decimals;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.support.Enums;
import org.limen.v1.Contrast;
import org.limen.v1.Curve;
import org.limen.v1.ResultFile;
import org.limen.v1.RowCounts;

/** A result on one screen of 24 lines, for Python and R to print. */
public final class ResultBrief {
    private static final int WIDTH = 80;
    private static final int MOST_ROWS = 10;

    private ResultBrief() {}

    public static String of(ResultFile file) {
        Wording words = new Wording(file);
        List<Section> sections = Section.all(words);
        Curve first = sections.get(0).main();
        Sheet whole = sections.size() == 1 ? curve(words, first) : curves(words, sections);
        int count = whole.rows().size();
        StringWriter table = new StringWriter();
        try {
            new Sheet(
                            whole.headers(),
                            sections.size() == 1
                                    ? Arrays.stream(Rows.spread(count, MOST_ROWS))
                                            .mapToObj(whole.rows()::get)
                                            .toList()
                                    : whole.rows().subList(0, Math.min(count, MOST_ROWS)))
                    .writeText(table);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        RowCounts rows = file.getResult().getRows();
        List<String> tables = CsvTable.all().stream()
                .filter(each -> !each.of(file).rows().isEmpty())
                .map(each -> each.name().replace('-', '_'))
                .toList();
        int notices = file.getResult().getNoticesCount();
        return wrapped(Wording.estimator(first.getEstimator()) + " "
                        + (sections.size() == 1 ? words.outcome(first) : words.quantity()) + " with "
                        + (sections.size() == 1 ? sections.get(0).marker() : "the marker") + " " + words.side()
                        + " a threshold")
                + wrapped(Text.count(rows.getAnalyzed(), "row") + " analysed"
                        + (rows.getReference() > 0
                                ? String.format(Locale.ROOT, ", and %,d in the reference arm", rows.getReference())
                                : "")
                        + (rows.getFilteredOut() > 0
                                ? String.format(Locale.ROOT, "; %,d filtered out", rows.getFilteredOut())
                                : "")
                        + ".")
                + "\n" + table + "\n"
                + wrapped((count > MOST_ROWS
                                ? MOST_ROWS + " of " + count + (sections.size() == 1 ? " thresholds" : " curves")
                                        + " are shown. "
                                : "")
                        + (sections.size() == 1 && first.getInference().hasFlatPValue()
                                ? "Test that the curve is flat: "
                                        + Text.p(first.getInference().getFlatPValue()) + ". "
                                : "")
                        + (notices > 0 ? "`notices` has " + Text.count(notices, "warning") + ". " : "")
                        + "summary() shows everything.")
                + wrapped("Tables: " + String.join(", ", tables) + ".");
    }

    private static Sheet curve(Wording words, Curve curve) {
        DoubleFunction<String> risk = words.riskLike(curve.getInference());
        DoubleFunction<String> percent = Decimals.percent(0.5);
        return new Columns<CurveRow>()
                .add("threshold", row -> words.briefThreshold(row.place()))
                .addIf(words.isRisk(), "events", row -> row.point().getSupport().getEventsAbove())
                .add(words.isRisk() ? "risk" : "mean", row -> risk.apply(ValuePart.ESTIMATE.of(row.risk())))
                .add(
                        words.level() + " band",
                        row -> Wording.limits(row.risk(), row.risk().hasBandUpper(), risk))
                .addIf(
                        words.options().hasReference(),
                        "efficacy",
                        row -> percent.apply(ValuePart.ESTIMATE.of(row.efficacy())))
                .add("status", row -> Enums.shortName(row.point().getStatus()))
                .sheet(CurveRow.of(
                        curve.getInference(), Wording.reference(curve).orElse(Contrast.getDefaultInstance())));
    }

    private static Sheet curves(Wording words, List<Section> sections) {
        return new Columns<Curve>()
                .add("curve", words::brief)
                .add("n", curve -> words.sample(curve).getRowsWithMarker())
                .addIf(words.isRisk(), "events", curve -> words.sample(curve).getEventsWithMarker())
                .add(
                        "p, flat",
                        curve -> curve.getInference().hasFlatPValue()
                                ? Wording.pValue(curve.getInference().getFlatPValue())
                                : "")
                .addIf(
                        words.roles().getMarkersCount() > 1,
                        "family-wise",
                        curve -> curve.hasFlatFamilyPValue() ? Wording.pValue(curve.getFlatFamilyPValue()) : "")
                .add(
                        "thresholds OK",
                        curve -> Statuses.countOk(curve) + " of "
                                + curve.getInference().getPointsCount())
                .sheet(sections.stream().map(Section::main).toList());
    }

    private static String wrapped(String text) {
        return WordUtils.wrap(Text.printable(text), WIDTH, "\n", false) + "\n";
    }
}
