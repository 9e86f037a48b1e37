package org.limen.report.bins;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Block;
import org.limen.report.CsvKeys;
import org.limen.report.CsvTable;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.View;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Decimals;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.support.Enums;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Bin;
import org.limen.v1.Curve;
import org.limen.v1.Point;
import org.limen.v1.Value;

/** The risk within bins of the marker. */
public final class BinsView implements View {
    private record BinRow(Curve curve, Bin bin) {
        Point point() {
            return bin.getPoint();
        }
    }

    @Override
    public List<CsvTable> tables() {
        return List.of(new CsvTable("bins", "The risk within bins of the marker.", BinsView::csv));
    }

    @Override
    public List<Block> results(Section section) {
        Wording words = section.words();
        return section.curves().stream()
                .filter(curve -> curve.getBinsCount() > 0)
                .flatMap(curve -> Stream.<Block>of(
                        new Block.Shown(table(words, curve)),
                        new Block.Sentences(List.of(
                                curve.hasBinsPValue()
                                        ? "Test that the " + words.quantity() + " is the same in every bin: "
                                                + Text.p(curve.getBinsPValue()) + "."
                                        : "Too few bins can be tested for a test across them."))))
                .toList();
    }

    @Override
    public List<Figure> figures(Section section) {
        Wording words = section.words();
        Curve main = section.main();
        if (main.getBinsCount() == 0) {
            return List.of();
        }
        Frames frames = new Frames(section);
        List<Layer> layers = new ArrayList<>(List.of(Layer.of(
                Kind.BOX,
                Wording.estimator(main.getEstimator()) + ", with " + words.level() + " interval",
                Frames.style(main),
                0.22,
                main.getBinsList().stream().map(bin -> mark(frames, bin)))));
        layers.addAll(frames.baselines());
        layers.addAll(frames.assayLimits());
        return List.of(frames.large(
                "bins",
                new Chart("", frames.markerAxis(""), frames.riskAxis(words.outcome(main)), layers, Optional.empty()),
                "The " + words.outcome(main) + frames.whose("lay", "lies") + "within each bin."
                        + (main.getBinsList().stream()
                                        .allMatch(bin -> mark(frames, bin).x() == bin.getMarkerFrom()
                                                && mark(frames, bin).end() == bin.getMarkerTo())
                                ? ""
                                : " An outer bin is drawn short of its few farthest values.")));
    }

    @Override
    public String figureNames() {
        return "bins";
    }

    @Override
    public String methods(Wording words) {
        AnalysisOptions options = words.options();
        String start = "The same estimator gave the " + words.quantity() + " within ";
        if (options.hasBins()) {
            return start + "up to " + options.getBins()
                    + " bins of the marker, of equal weight as far as ties allowed.";
        }
        return options.getBinEdgesCount() == 0
                ? ""
                : start + "bins of the marker divided at " + words.thresholds(options.getBinEdgesList()) + ".";
    }

    private static Mark mark(Frames frames, Bin bin) {
        Value risk = bin.getPoint().getRisk();
        return new Mark(
                Math.min(bin.getMarkerTo(), Math.max(bin.getMarkerFrom(), frames.nearBulk(bin.getMarkerFrom()))),
                Math.max(bin.getMarkerFrom(), Math.min(bin.getMarkerTo(), frames.nearBulk(bin.getMarkerTo()))),
                ValuePart.ESTIMATE.of(risk),
                ValuePart.LOWER.of(risk),
                ValuePart.UPPER.of(risk),
                Frames.isOk(bin.getPoint()));
    }

    private static Sheet csv(Wording words) {
        AnalysisOptions options = words.options();
        boolean logarithmic = words.file().getLog10Markers();
        Function<BinRow, Value> efficacy =
                row -> row.bin().getAgainstReference().getEfficacy();
        return CsvKeys.of(words, BinRow::curve)
                .add("marker_from", row -> row.bin().getMarkerFrom())
                .add("marker_to", row -> row.bin().getMarkerTo())
                .add("n_above", row -> (double) row.point().getSupport().getRowsAbove())
                .add("events_above", row -> (double) row.point().getSupport().getEventsAbove())
                .addValue(true, "", row -> row.point().getRisk(), ValuePart.values())
                .add("status", row -> Enums.shortName(row.point().getStatus()))
                .addIf(
                        options.getHorizonsCount() > 0,
                        "horizon",
                        row -> row.curve().getHorizon())
                .addIf(
                        logarithmic,
                        "marker_from_natural",
                        row -> CsvKeys.natural(row.bin().getMarkerFrom()))
                .addIf(
                        logarithmic,
                        "marker_to_natural",
                        row -> CsvKeys.natural(row.bin().getMarkerTo()))
                .addValue(true, "ratio", row -> row.bin().getAgainstLowest().getRatio(), ValuePart.values())
                .add(
                        "ratio_status",
                        row -> Enums.shortName(row.bin().getAgainstLowest().getStatus()))
                .add(
                        "p_across_bins",
                        row -> ValuePart.orNaN(
                                row.curve().hasBinsPValue(), row.curve().getBinsPValue()))
                .addValue(options.hasReference(), "efficacy", efficacy, ValuePart.values())
                .add("share_above", row -> row.point().getSupport().getShareAbove())
                .add("effective_n", row -> row.point().getSupport().getEffectiveSampleSize())
                .add("max_imbalance", row -> Wording.imbalance(row.point()))
                .addSpread(true, "", row -> row.point().getRisk())
                .add("all_statuses", row -> Statuses.join(Statuses.of(row.point()), ";"))
                .sheet(words.file().getResult().getCurvesList().stream()
                        .flatMap(curve -> curve.getBinsList().stream().map(bin -> new BinRow(curve, bin)))
                        .toList());
    }

    private static Captioned table(Wording words, Curve curve) {
        DoubleFunction<String> risk = words.riskLike(curve.getInference());
        DoubleFunction<String> ratio = Decimals.plain(3, 1);
        DoubleFunction<String> percent = Decimals.percent(0.5);
        boolean efficacy = words.options().hasReference();
        return new Captioned(
                Wording.estimator(curve.getEstimator()) + ", within bins of the marker",
                new Columns<Bin>()
                        .add(
                                "bin",
                                bin -> words.bin(
                                        bin.getMarkerFrom(),
                                        bin.getMarkerTo(),
                                        curve.getBinsList().indexOf(bin),
                                        curve.getBinsCount()))
                        .add("n", bin -> bin.getPoint().getSupport().getRowsAbove())
                        .addIf(
                                words.isRisk(),
                                "events",
                                bin -> bin.getPoint().getSupport().getEventsAbove())
                        .add(
                                words.quantity(),
                                bin -> risk.apply(
                                        ValuePart.ESTIMATE.of(bin.getPoint().getRisk())))
                        .add(
                                words.level() + " interval",
                                bin -> Wording.limits(bin.getPoint().getRisk(), false, risk))
                        .add(
                                "ratio to lowest",
                                bin -> ratio.apply(ValuePart.ESTIMATE.of(
                                        bin.getAgainstLowest().getRatio())))
                        .add(
                                "its interval",
                                bin -> Wording.limits(bin.getAgainstLowest().getRatio(), false, ratio))
                        .addIf(
                                efficacy,
                                "efficacy",
                                bin -> percent.apply(ValuePart.ESTIMATE.of(
                                        bin.getAgainstReference().getEfficacy())))
                        .addIf(
                                efficacy,
                                "its interval",
                                bin -> Wording.limits(bin.getAgainstReference().getEfficacy(), false, percent))
                        .add("status", bin -> Statuses.join(Statuses.of(bin.getPoint()), ", "))
                        .sheet(curve.getBinsList()));
    }

    @Override
    public String heading(Wording words) {
        return "";
    }
}
