package org.limen.report.bridge;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.limen.report.Block;
import org.limen.report.CsvKeys;
import org.limen.report.CsvTable;
import org.limen.report.CurveRow;
import org.limen.report.Forest;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.View;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Bridge;
import org.limen.v1.Contrast;
import org.limen.v1.PointStatus;
import org.limen.v1.Value;

/** The predicted risk and efficacy of another study's people. */
public final class BridgeView implements View {
    private static final String ASSUMPTIONS =
            "This assumes that people with the same marker and covariates have the same risk in both studies: the assay, the exposure, and whatever a vaccine does beside raising the marker are the same.";
    private static final ValuePart[] PARTS = {ValuePart.ESTIMATE, ValuePart.SE, ValuePart.LOWER, ValuePart.UPPER};

    /** A headline names at most this many groups. */
    private static final int MOST_QUOTED = 3;

    @Override
    public List<CsvTable> tables() {
        return List.of(
                new CsvTable("bridge", "The predicted risk and efficacy of another study's people.", BridgeView::csv));
    }

    @Override
    public String heading(Wording words) {
        return words.result().getBridgesCount() == 0 ? "" : "The prediction for " + study(words);
    }

    @Override
    public List<String> headline(Section section) {
        Wording words = section.words();
        List<String> sentences = own(section).stream()
                .filter(bridge -> risk(bridge).hasLower())
                .limit(MOST_QUOTED)
                .map(bridge -> "For the people of " + study(words)
                        + (bridge.getGroup().isEmpty() ? "" : " with " + who(words, bridge)) + ", the predicted "
                        + words.outcome(section.main()) + " is " + Wording.withInterval(risk(bridge), words::risk)
                        + (efficacy(bridge).hasLower()
                                ? ", an efficacy of " + Wording.withInterval(efficacy(bridge), Wording::percent)
                                : "")
                        + "." + Statuses.caveat(bridge.getRisk().getAllStatusesList().stream()))
                .toList();
        return sentences.isEmpty()
                ? sentences
                : Stream.concat(sentences.stream(), Stream.of(ASSUMPTIONS)).toList();
    }

    @Override
    public List<Block> results(Section section) {
        Wording words = section.words();
        List<Bridge> bridges = own(section);
        boolean reference = words.options().hasReference();
        if (bridges.isEmpty()) {
            return heading(words).isEmpty()
                    ? List.of()
                    : List.of(new Block.Sentences(List.of("The other study has nobody in this group.")));
        }
        return List.of(
                new Block.Shown(new Captioned(
                        "Predicted from their markers and covariates, with " + words.level()
                                + " intervals that carry both studies' errors",
                        new Columns<Bridge>()
                                .add("people", bridge -> who(words, bridge))
                                .add("n", Bridge::getRows)
                                .add(words.quantity(), bridge -> Wording.withInterval(risk(bridge), words::risk))
                                .addIf(
                                        reference,
                                        "in the reference arm",
                                        bridge -> Wording.withInterval(bridge.getReferenceRisk(), words::risk))
                                .addIf(
                                        reference,
                                        "efficacy",
                                        bridge -> Wording.withInterval(efficacy(bridge), Wording::percent))
                                .add("status", bridge -> Statuses.cell(bridge.getRisk().getAllStatusesList().stream()))
                                .sheet(bridges))),
                new Block.Sentences(Stream.concat(
                                bridges.stream().flatMap(bridge -> bridge.getRemarksList().stream()),
                                Stream.of(ASSUMPTIONS))
                        .distinct()
                        .toList()));
    }

    /** Beside the trial's own arm, where the threshold curve starts at it. */
    @Override
    public List<Figure> figures(Section section) {
        Wording words = section.words();
        boolean efficacy = words.options().hasReference();
        DoubleFunction<String> format = efficacy ? Wording::percent : words::risk;
        Stream<Forest.Line> trial = CurveRow.of(
                        section.main().getInference(),
                        Wording.reference(section.main()).orElse(Contrast.getDefaultInstance()))
                .stream()
                .filter(row -> row.point().getSupport().getShareAbove() > 1 - 1e-9)
                .limit(1)
                .map(row -> line(
                        "This trial, as observed",
                        efficacy ? row.efficacy() : row.risk(),
                        row.point().getStatus(),
                        format));
        Stream<Forest.Line> others = own(section).stream()
                .map(bridge -> line(
                        "Predicted: " + who(words, bridge),
                        efficacy ? efficacy(bridge) : risk(bridge),
                        bridge.getRisk().getStatus(),
                        format));
        Frames frames = new Frames(section);
        return own(section).isEmpty()
                ? List.of()
                : List.of(new Forest(words, Stream.concat(trial, others).toList())
                        .ofShares(
                                "bridge",
                                efficacy
                                        ? new Chart.Axis("Efficacy", Chart.Format.PERCENT, 1.0)
                                        : frames.riskAxis(words.outcome(section.main())),
                                "The " + (efficacy ? "efficacy" : words.outcome(section.main())) + " predicted for "
                                        + study(words) + " from its people's " + section.marker()
                                        + " and covariates. No outcome was observed there.",
                                frames.width()));
    }

    @Override
    public String figureNames() {
        return "bridge";
    }

    @Override
    public Stream<PointStatus> statuses(AnalysisResult result) {
        return result.getBridgesList().stream().flatMap(bridge -> bridge.getRisk().getAllStatusesList().stream());
    }

    @Override
    public String ownMethods(Wording words) {
        return words.result().getBridgesCount() == 0
                ? ""
                : "The " + words.quantity() + " of the participants of " + study(words)
                        + " was predicted by averaging the trial's outcome regression over their markers and covariates, after targeting it with the cross-fitted odds of being in that study."
                        + " The estimate is doubly robust, and its variance carries both studies' sampling errors."
                        + (words.options().hasReference()
                                ? " Efficacy compares it with the reference arm's " + words.quantity()
                                        + ", carried to the same participants in the same way. "
                                : " ")
                        + ASSUMPTIONS;
    }

    private static Sheet csv(Wording words) {
        boolean reference = words.options().hasReference();
        boolean grouped = !words.options().getBridgeBy().isEmpty();
        Columns<Bridge> columns = new Columns<Bridge>()
                .addIf(
                        grouped || !words.options().getBy().isEmpty(),
                        "group",
                        bridge -> grouped
                                ? bridge.getGroup()
                                : bridge.getHeading().getGroup())
                .add("marker", bridge -> bridge.getHeading().getMarker())
                .addIf(
                        words.options().getHorizonsCount() > 0,
                        "horizon",
                        bridge -> bridge.getHeading().getHorizon())
                .add("estimator", bridge -> "srtmle")
                .add("n", bridge -> (double) bridge.getRows())
                .addValue(true, "", BridgeView::risk, PARTS);
        return CsvKeys.withStatuses(columns, bridge -> bridge.getRisk().getAllStatusesList())
                .addValue(reference, "efficacy", BridgeView::efficacy, PARTS)
                .addValue(reference, "reference", Bridge::getReferenceRisk, PARTS)
                .add("share_outside", Bridge::getShareOutside)
                .addSpread(true, "", BridgeView::risk)
                .add("reason", bridge -> String.join(" ", bridge.getRemarksList()))
                .sheet(words.result().getBridgesList());
    }

    private static Forest.Line line(String name, Value value, PointStatus status, DoubleFunction<String> format) {
        return new Forest.Line(name, value, status, Wording.withInterval(value, format));
    }

    private static String study(Wording words) {
        return words.file().getBridge().isEmpty()
                ? "the other study"
                : words.file().getBridge();
    }

    private static String who(Wording words, Bridge bridge) {
        return bridge.getGroup().isEmpty()
                ? "everyone"
                : words.label(words.options().getBridgeBy())
                        + (bridge.getGroup().matches("[<>].*") ? " " : " = ")
                        + bridge.getGroup();
    }

    private static Value risk(Bridge bridge) {
        return bridge.getRisk().getValue();
    }

    private static Value efficacy(Bridge bridge) {
        return bridge.getAgainstReference().getEfficacy();
    }

    private static List<Bridge> own(Section section) {
        return section.own(section.words().result().getBridgesList(), Bridge::getHeading);
    }
}
