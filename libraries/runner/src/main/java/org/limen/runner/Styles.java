package org.limen.runner;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.files.format.Header;
import org.limen.v1.FigureStyle;
import org.limen.v1.Provenance;
import org.limen.v1.Range;
import org.limen.v1.ResultFile;
import org.limen.v1.Style;

/** Applies a plan's style to a result. */
public final class Styles {
    private static final double LEAST_SIDE = 60;
    private static final double LARGEST_SIDE = 1000;

    private Styles() {}

    /** Sets what was asked for, over whatever the file has. It needs the file's roles and options, but no results. */
    public static ResultFile.Builder apply(Style wanted, ResultFile.Builder file) {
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
        for (String given : wanted.getLabelsList()) {
            // A column's own name may hold the sign.
            int equals = shown.stream()
                    .filter(column -> !column.isEmpty() && given.startsWith(column + "="))
                    .mapToInt(String::length)
                    .max()
                    .orElse(given.indexOf('='));
            if (equals < 0) {
                throw InvalidInput.field(
                        InvalidInput.Reason.WRONG_TYPE,
                        "style.labels",
                        Text.quote(given) + " is not of the form COL=TEXT");
            }
            String name = given.substring(0, equals);
            String text = given.substring(equals + 1);
            file.putLabels(among(shown, name, "style.labels"), text.isBlank() ? name : text);
        }

        FigureStyle.Builder style = file.getStyleBuilder();
        if (wanted.hasXLimits()) {
            style.setXLimits(wanted.getXLimits());
        }
        if (wanted.hasYLimits()) {
            style.setYLimits(wanted.getYLimits());
        }
        if (wanted.hasFigureSize()) {
            style.setWidth(wanted.getFigureSize().getLow())
                    .setHeight(wanted.getFigureSize().getHigh());
        }
        for (String given : wanted.getAssayLimitsList()) {
            int equals = given.lastIndexOf('=');
            List<String> ends = Splitter.on(',').trimResults().splitToList(given.substring(equals + 1));
            if (ends.size() != 2
                    || ends.stream()
                            .anyMatch(end ->
                                    !end.isEmpty() && Condition.number(end).isEmpty())) {
                throw InvalidInput.field(
                        InvalidInput.Reason.WRONG_TYPE,
                        "style.assay_limits",
                        Text.quote(given) + " is not of the form LOW,HIGH or COL=LOW,HIGH");
            }
            for (String marker :
                    equals < 0 ? markers : List.of(among(markers, given.substring(0, equals), "style.assay_limits"))) {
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
            requireRising("style.x_limits", style.getXLimits(), logarithmic);
        }
        if (style.hasYLimits()) {
            requireRising("style.y_limits", style.getYLimits(), false);
        }
        if (style.hasWidth() || style.hasHeight()) {
            InvalidInput.requireRange("style.figure_size", style.getWidth(), LEAST_SIDE, LARGEST_SIDE);
            InvalidInput.requireRange("style.figure_size", style.getHeight(), LEAST_SIDE, LARGEST_SIDE);
        }
    }

    private static void requireRising(String field, Range range, boolean positive) {
        if (!(range.getLow() < range.getHigh())
                || !Double.isFinite(range.getHigh() - range.getLow())
                || (positive && range.getLow() <= 0)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    field,
                    "LOW must be under HIGH" + (positive ? ", and both positive, in natural units" : ""));
        }
    }

    private static String among(List<String> columns, String name, String field) {
        return columns.stream()
                .filter(column -> !column.isEmpty() && Header.isSameName(column, name))
                .min(Comparator.comparing(column -> !column.equals(name)))
                .orElseThrow(() -> InvalidInput.field(
                        InvalidInput.Reason.UNKNOWN_COLUMN,
                        field,
                        Text.quote(name) + " is not a column that this applies to"));
    }
}
