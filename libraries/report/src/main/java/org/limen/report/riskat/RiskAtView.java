package org.limen.report.riskat;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Block;
import org.limen.report.CsvKeys;
import org.limen.report.CsvTable;
import org.limen.report.CurveRow;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.Target;
import org.limen.report.View;
import org.limen.report.Wording;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Sheet;
import org.limen.support.Enums;
import org.limen.v1.AnalysisResult;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskAtCurve;
import org.limen.v1.Variance;

/** The risk and the efficacy with everyone's marker at exactly one value. */
public final class RiskAtView implements View {

    private record Line(RiskAtCurve curve, CurveRow row) {}

    private record TargetRow(RiskAtCurve curve, Target target) {}

    @Override
    public List<CsvTable> tables() {
        return List.of(
                new CsvTable(
                        "risk-at",
                        "The risk and the efficacy if everyone's marker were exactly each value, by a straight model and by the spline.",
                        RiskAtView::csv),
                new CsvTable(
                        "risk-at-targets",
                        "The values at which those curves reach the targets of risk and of efficacy.",
                        RiskAtView::targets));
    }

    @Override
    public String heading(Wording words) {
        return words.result().getRiskAtCount() == 0
                ? ""
                : "The " + words.quantity() + " with the marker at exactly a value";
    }

    @Override
    public List<String> headline(Section section) {
        return best(section).flatMap(RiskAtWords::headline).stream().toList();
    }

    @Override
    public List<Block> results(Section section) {
        List<Block> blocks = new ArrayList<>();
        for (RiskAtCurve curve : own(section)) {
            blocks.add(new Block.Shown(table(section, curve)));
            blocks.add(new Block.Sentences(new RiskAtWords(section, curve).notes()));
        }
        return blocks;
    }

    @Override
    public List<Figure> figures(Section section) {
        return own(section).isEmpty() ? List.of() : new RiskAtFigures(section, own(section)).all();
    }

    @Override
    public String figureNames() {
        return "risk-at|efficacy-at";
    }

    @Override
    public List<Captioned> overviewTables(Wording words) {
        record Quoted(Section section, RiskAtCurve curve, CurveRow row) {}
        List<Quoted> rows = Section.all(words).stream()
                .flatMap(section -> best(section).stream()
                        .flatMap(own -> own.quoted().stream().map(row -> new Quoted(section, own.curve(), row))))
                .toList();
        boolean efficacy = words.options().hasReference();
        return rows.isEmpty()
                ? List.of()
                : List.of(new Captioned(
                        "The " + words.quantity() + " if everyone's marker were exactly a low or a high value, with "
                                + words.level() + " intervals",
                        new Columns<Quoted>()
                                .add("marker", each -> each.section.brief())
                                .add("exactly", each -> words.briefThreshold(each.row.place()))
                                .add(words.quantity(), each -> Wording.withInterval(each.row.risk(), words::risk))
                                .addIf(
                                        efficacy,
                                        "efficacy",
                                        each -> Wording.withInterval(each.row.efficacy(), Wording::percent))
                                .add("by", each -> RiskAtWords.name(each.curve))
                                .add("status", each -> Statuses.cell(each.row.statuses().stream()))
                                .sheet(rows)));
    }

    @Override
    public List<String> omissions(Wording words) {
        return words.options().hasReference() ? List.of() : List.of("efficacy, since no reference arm was named.");
    }

    @Override
    public Stream<PointStatus> statuses(AnalysisResult result) {
        return lines(result).flatMap(line -> line.row.statuses().stream());
    }

    @Override
    public String ownMethods(Wording words) {
        List<RiskAtCurve> curves = words.result().getRiskAtList();
        if (curves.isEmpty()) {
            return "";
        }
        IntSummaryStatistics knots = curves.stream()
                .mapToInt(RiskAtCurve::getKnotsCount)
                .filter(count -> count > 0)
                .summaryStatistics();
        return "The " + words.quantity()
                + " if every participant's marker were exactly a given value was estimated in two ways, each "
                + words.adjustment()
                + (words.roles().getCovariatesCount() == 0 ? "" : ", and averaged over the covariates")
                + ". The first marginalised a weighted "
                + (words.roles().getTime().isEmpty()
                        ? "logistic model"
                        : words.roles().getCompeting().isEmpty()
                                ? "Cox model, with Breslow's baseline,"
                                : "cause-specific Cox model of each kind of event")
                + " that is straight in the marker. The second assumes no such model"
                + (knots.getCount() == 0
                        ? ""
                        : ": it is a targeted, doubly robust estimate of the curve's logistic projection on a natural cubic spline with "
                                + Text.span(knots.getMin(), knots.getMax()) + " knots")
                + "."
                + (curves.stream().allMatch(curve -> curve.getTiesCount() == 0)
                        ? ""
                        : " At a value that many participants share, it is the sequential-regression estimate for that value alone.")
                + (curves.stream().anyMatch(curve -> curve.getTiesCount() > 0)
                                && words.options().getInference().getVariance() == Variance.VARIANCE_ROBUST
                        ? " The straight model's limits allow for any large tie at an end of the marker lying off its line."
                        : "")
                + " Each curve has its own simultaneous band"
                + (words.options().hasReference() ? ", as has its efficacy, which carries both arms' uncertainty" : "")
                + ". The straight model was marked as not fitting where a spline contradicted it at the 1% level.";
    }

    private static Sheet csv(Wording words) {
        Columns<Line> keys = CsvKeys.<Line>ofHeading(words, line -> line.curve.getHeading())
                .add("estimator", line -> Enums.word(line.curve.getEstimator()))
                .add("value", line -> line.row.place())
                .addIf(words.file().getLog10Markers(), "value_natural", line -> CsvKeys.natural(line.row.place()));
        return CurveRow.csv(keys, words, Line::row)
                .add("tie", line -> line.curve.getTiesList().contains(line.row.place()) ? "TRUE" : "FALSE")
                .sheet(lines(words.result()).toList());
    }

    private static Sheet targets(Wording words) {
        Columns<TargetRow> columns = CsvKeys.<TargetRow>ofHeading(words, row -> row.curve.getHeading())
                .add("estimator", row -> Enums.word(row.curve.getEstimator()));
        return CsvKeys.withStatuses(
                        Target.csv(columns, words, "value", TargetRow::target),
                        row -> row.target.statusesIn(row.curve.getInference()))
                .sheet(words.result().getRiskAtList().stream()
                        .flatMap(curve -> Target.of(curve).stream().map(target -> new TargetRow(curve, target)))
                        .toList());
    }

    private static Captioned table(Section section, RiskAtCurve curve) {
        Wording words = section.words();
        return new Captioned(
                RiskAtWords.name(curve) + ": if everyone's marker were exactly this value",
                CurveRow.table(
                        words, curve.getInference(), curve.getAgainstReference(), "exactly", words::briefThreshold));
    }

    /** The spline, which assumes less, unless only the model has a value that is OK. */
    private static Optional<RiskAtWords> best(Section section) {
        return own(section).stream()
                .filter(curve -> curve.getInference().getPointsList().stream().anyMatch(Frames::isOk))
                .findFirst()
                .or(() -> own(section).stream().findFirst())
                .map(curve -> new RiskAtWords(section, curve));
    }

    private static Stream<Line> lines(AnalysisResult result) {
        return result.getRiskAtList().stream()
                .flatMap(curve -> CurveRow.of(curve).stream().map(row -> new Line(curve, row)));
    }

    /** The spline first. */
    private static List<RiskAtCurve> own(Section section) {
        return Lists.reverse(section.own(section.words().result().getRiskAtList(), RiskAtCurve::getHeading));
    }
}
