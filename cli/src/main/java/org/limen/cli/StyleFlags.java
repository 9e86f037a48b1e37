package org.limen.cli;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.files.format.Header;
import org.limen.v1.FigureStyle;
import org.limen.v1.Provenance;
import org.limen.v1.Range;
import org.limen.v1.ResultFile;
import picocli.CommandLine.Option;

/** The options that say how figures look. They change no number, so a saved result can take them too. */
final class StyleFlags {
    private static final double LEAST_SIDE = 60;
    private static final double LARGEST_SIDE = 1000;

    @Option(
            names = "--label",
            order = HelpPage.FIGURES,
            paramLabel = "COL=TEXT",
            description = "What figures call a column (default: its SAS label, or its name).")
    Map<String, String> labels = new LinkedHashMap<>();

    @Option(
            names = "--x-limits",
            order = HelpPage.FIGURES,
            split = ",",
            hideParamSyntax = true,
            paramLabel = "LOW,HIGH",
            description = "The ends of the marker's axis, as its ticks are labelled.")
    List<Double> xLimits = new ArrayList<>();

    @Option(
            names = "--y-limits",
            order = HelpPage.FIGURES,
            split = ",",
            hideParamSyntax = true,
            paramLabel = "LOW,HIGH",
            description = "The ends of the axis of risk, such as 0,0.05.")
    List<Double> yLimits = new ArrayList<>();

    @Option(
            names = "--assay-limits",
            order = HelpPage.FIGURES,
            paramLabel = "[COL=]LOW,HIGH",
            description =
                    "The assay's limits to mark, as the axis is labelled; either may be empty (default: those that the file shows).")
    List<String> assayLimits = new ArrayList<>();

    @Option(
            names = "--figure-size",
            order = HelpPage.FIGURES,
            split = ",",
            hideParamSyntax = true,
            paramLabel = "WIDTH,HEIGHT",
            description = "The main figures' size in millimetres (default 170,110).")
    List<Double> size = new ArrayList<>();

    /** Sets what was asked for, over whatever the file has. It needs the file's roles and options, but no results. */
    ResultFile.Builder applyTo(ResultFile.Builder file) {
        Provenance asked = file.getResult().getProvenance();
        List<String> markers = asked.getRoles().getMarkersList();
        List<String> shown = new ArrayList<>(markers);
        shown.addAll(asked.getRoles().getCovariatesList());
        shown.addAll(List.of(
                asked.getRoles().getOutcome(),
                asked.getRoles().getCensor(),
                asked.getRoles().getCluster(),
                asked.getRoles().getTime(),
                asked.getOptions().getBy(),
                asked.getOptions().getReference().getColumn()));
        shown.addAll(asked.getOptions().getSamplingStrataList());
        labels.forEach((name, text) -> file.putLabels(among(shown, name, "--label"), text.isBlank() ? name : text));
        FigureStyle.Builder style = file.getStyleBuilder();
        Flags.range("--x-limits", xLimits, style::setXLimits);
        Flags.range("--y-limits", yLimits, style::setYLimits);
        Flags.range(
                "--figure-size", size, sides -> style.setWidth(sides.getLow()).setHeight(sides.getHigh()));
        for (String given : assayLimits) {
            int equals = given.lastIndexOf('=');
            List<String> ends = Splitter.on(',').trimResults().splitToList(given.substring(equals + 1));
            if (ends.size() != 2
                    || ends.stream()
                            .anyMatch(end ->
                                    !end.isEmpty() && Condition.number(end).isEmpty())) {
                throw InvalidInput.field(
                        InvalidInput.Reason.WRONG_TYPE,
                        "--assay-limits",
                        Text.quote(given) + " is not of the form LOW,HIGH or COL=LOW,HIGH");
            }
            for (String marker :
                    equals < 0 ? markers : List.of(among(markers, given.substring(0, equals), "--assay-limits"))) {
                style.removeLowerLimits(marker).removeUpperLimits(marker);
                Condition.number(ends.get(0)).ifPresent(low -> style.putLowerLimits(marker, low));
                Condition.number(ends.get(1)).ifPresent(high -> style.putUpperLimits(marker, high));
            }
        }
        check(style.build(), file.getLog10Markers());
        return file;
    }

    private static void check(FigureStyle style, boolean logarithmic) {
        if (style.hasXLimits()) {
            requireRising("--x-limits", style.getXLimits(), logarithmic);
        }
        if (style.hasYLimits()) {
            requireRising("--y-limits", style.getYLimits(), false);
        }
        if (style.hasWidth() || style.hasHeight()) {
            InvalidInput.requireRange("--figure-size (millimetres)", style.getWidth(), LEAST_SIDE, LARGEST_SIDE);
            InvalidInput.requireRange("--figure-size (millimetres)", style.getHeight(), LEAST_SIDE, LARGEST_SIDE);
        }
    }

    private static void requireRising(String flag, Range range, boolean positive) {
        if (!(range.getLow() < range.getHigh())
                || !Double.isFinite(range.getHigh() - range.getLow())
                || (positive && range.getLow() <= 0)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    flag,
                    "LOW must be under HIGH" + (positive ? ", and both positive, in natural units" : ""));
        }
    }

    private static String among(List<String> columns, String name, String flag) {
        return columns.stream()
                .filter(column -> !column.isEmpty() && Header.isSameName(column, name))
                .min(Comparator.comparing(column -> !column.equals(name)))
                .orElseThrow(() -> InvalidInput.field(
                        InvalidInput.Reason.UNKNOWN_COLUMN,
                        flag,
                        Text.quote(name) + " is not a column that this applies to"));
    }
}
