package org.limen.report.shifts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Block;
import org.limen.report.CsvKeys;
import org.limen.report.CsvTable;
import org.limen.report.CurveRow;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.View;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Format;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Sheet;
import org.limen.v1.AnalysisResult;
import org.limen.v1.PointStatus;
import org.limen.v1.ShiftCurve;
import org.limen.v1.ShiftReach;
import org.limen.v1.Value;

/** The risk and the efficacy if every marker were lower or higher. */
public final class ShiftsView implements View {
    private static final String ASSUMPTIONS =
            "This assumes that the marker bears on the outcome in the same way after the change, that values beyond an assay's limit all carry one risk, and that the covariates hold every common cause of the marker and the outcome.";

    private record Line(ShiftCurve curve, CurveRow row, ShiftReach reach) {}

    @Override
    public List<CsvTable> tables() {
        return List.of(new CsvTable(
                "shifts", "The risk and the efficacy if everyone's marker were shifted.", ShiftsView::csv));
    }

    @Override
    public String heading(Wording words) {
        return words.result().getShiftsCount() == 0 ? "" : "If every marker were lower or higher";
    }

    /** Of the first shift that is a change, by preference one that is OK. */
    @Override
    public List<String> headline(Section section) {
        Wording words = section.words();
        return own(section).stream()
                .flatMap(ShiftsView::lines)
                .map(Line::row)
                .filter(row -> row.risk().hasBandUpper() && onAxis(words, row.place()) != 0)
                .min(Comparator.comparing(row -> !Frames.isOk(row.point())))
                .map(row -> "If everyone's " + section.marker() + " were " + change(words, row.place()) + ", the "
                        + words.outcome(section.main()) + " would be an estimated "
                        + words.risk(row.risk().getEstimate())
                        + " (" + words.level() + " band " + Wording.limits(row.risk(), true, words::risk) + ")"
                        + (row.efficacy().hasBandLower()
                                ? ", an efficacy of "
                                        + Wording.percent(row.efficacy().getEstimate()) + " ("
                                        + Wording.limits(row.efficacy(), true, Wording::percent) + ")"
                                : "")
                        + ". " + ASSUMPTIONS + Statuses.caveat(row.statuses().stream()))
                .stream()
                .toList();
    }

    @Override
    public List<Block> results(Section section) {
        Wording words = section.words();
        return own(section).stream()
                .flatMap(curve -> Stream.<Block>of(
                        new Block.Shown(new Captioned(
                                "If everyone's marker were shifted",
                                CurveRow.table(
                                        words,
                                        curve.getInference(),
                                        curve.getAgainstReference(),
                                        "marker",
                                        shift -> change(words, shift)))),
                        new Block.Sentences(Stream.concat(curve.getRemarksList().stream(), Stream.of(ASSUMPTIONS))
                                .toList())))
                .toList();
    }

    @Override
    public List<Figure> figures(Section section) {
        Wording words = section.words();
        Frames frames = new Frames(section);
        List<Figure> figures = new ArrayList<>();
        for (ShiftCurve curve : own(section)) {
            figures.add(figure(
                    section,
                    curve,
                    "shift-risk",
                    CurveRow::risk,
                    frames.riskAxis(words.outcome(section.main())),
                    frames.baselines(),
                    "The " + words.outcome(section.main())));
            if (curve.hasAgainstReference()) {
                figures.add(figure(
                        section,
                        curve,
                        "shift-efficacy",
                        CurveRow::efficacy,
                        Frames.efficacyAxis(lines(curve)
                                .mapToDouble(line -> line.row.efficacy().getEstimate())
                                .min()
                                .orElse(0)),
                        List.of(),
                        "Efficacy"));
            }
        }
        return figures;
    }

    @Override
    public String figureNames() {
        return "shift-risk|shift-efficacy";
    }

    @Override
    public Stream<PointStatus> statuses(AnalysisResult result) {
        return result.getShiftsList().stream().flatMap(ShiftsView::lines).flatMap(line -> line.row.statuses().stream());
    }

    @Override
    public String ownMethods(Wording words) {
        return words.result().getShiftsCount() == 0
                ? ""
                : "The " + words.quantity()
                        + " if every participant's marker were shifted was estimated by a doubly robust TMLE, "
                        + words.adjustment()
                        + ". Its weight, the ratio of the shifted marker's density to the marker's own, was learned by cross-fitted classification. Participants tied at a limit of the assay stayed there, and a value shifted past a limit joined its tie. One simultaneous band covers all the shifts. "
                        + ASSUMPTIONS;
    }

    private static Sheet csv(Wording words) {
        return CurveRow.csv(
                        CsvKeys.<Line>ofHeading(words, line -> line.curve.getHeading())
                                .add("estimator", line -> "srtmle")
                                .add("shift", line -> line.row.place()),
                        words,
                        Line::row)
                .add("share_in_ties", line -> line.reach.getShareInTies())
                .add("share_in_ties_after", line -> line.reach.getShareInTiesAfter())
                .add("share_outside", line -> line.reach.getShareOutside())
                .sheet(words.result().getShiftsList().stream()
                        .flatMap(ShiftsView::lines)
                        .toList());
    }

    private static Figure figure(
            Section section,
            ShiftCurve curve,
            String name,
            Function<CurveRow, Value> value,
            Axis y,
            List<Layer> guides,
            String subject) {
        Wording words = section.words();
        boolean folds = words.options().getLog10Markers();
        List<CurveRow> rows = lines(curve)
                .map(Line::row)
                .filter(row -> value.apply(row).hasBandUpper())
                .toList();
        List<Layer> layers = new ArrayList<>(CurveRow.layers(
                words,
                Style.SERIES.get(3),
                (low, high) ->
                        rows.stream().map(row -> row.mark(onAxis(words, row.place()), value.apply(row), low, high))));
        layers.addAll(guides);
        layers.add(Layer.of(Kind.LIMIT, "As observed", Style.guide("1.5 1.5"), 1, Stream.of(Mark.at(0, 0))));
        Axis x = new Axis(
                (folds ? "Fold change in " : "Change in ") + section.marker(),
                folds ? Format.POWER : Format.NUMBER,
                List.of(),
                Double.NaN,
                Double.NaN,
                Double.NEGATIVE_INFINITY,
                rows.stream().map(row -> onAxis(words, row.place())).toList());
        return new Figure(
                name,
                List.of(new Chart("", x, y, layers, Optional.empty())),
                subject + " if everyone's " + section.marker() + " changed by the same " + (folds ? "factor" : "amount")
                        + ". The darker area is the pointwise " + words.level()
                        + " interval, and the lighter one the band over all the shifts.",
                new Frames(section).width(),
                80);
    }

    private static double onAxis(Wording words, double shift) {
        return words.options().getLog10Markers() ? Math.log10(shift) : shift;
    }

    /** Such as "4 times lower". */
    private static String change(Wording words, double shift) {
        double amount = onAxis(words, shift);
        return amount == 0
                ? "as observed"
                : (words.options().getLog10Markers()
                                ? Text.rounded(Math.pow(10, Math.abs(amount)), 3) + " times"
                                : Text.rounded(Math.abs(amount), 5))
                        + (amount < 0 ? " lower" : " higher");
    }

    private static Stream<Line> lines(ShiftCurve curve) {
        List<CurveRow> rows = CurveRow.of(curve.getInference(), curve.getAgainstReference());
        return IntStream.range(0, rows.size()).mapToObj(j -> new Line(curve, rows.get(j), curve.getReach(j)));
    }

    private static List<ShiftCurve> own(Section section) {
        return section.own(section.words().result().getShiftsList(), ShiftCurve::getHeading);
    }
}
