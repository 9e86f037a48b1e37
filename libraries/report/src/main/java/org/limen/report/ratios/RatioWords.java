package org.limen.report.ratios;

import java.util.function.DoubleFunction;
import org.limen.core.message.Text;
import org.limen.report.Wording;
import org.limen.report.table.Decimals;
import org.limen.report.table.ValuePart;
import org.limen.v1.Ratio;
import org.limen.v1.Ratios;
import org.limen.v1.Value;

/** How a result's ratios are put for people. */
record RatioWords(Wording words) {

    boolean isOfHazards() {
        return !words.roles().getTime().isEmpty();
    }

    String kind() {
        return isOfHazards()
                ? words.roles().getCompeting().isEmpty() ? "hazard ratio" : "cause-specific hazard ratio"
                : "odds ratio";
    }

    String title() {
        return Character.toUpperCase(kind().charAt(0)) + kind().substring(1);
    }

    String perUnit() {
        return words.file().getLog10Markers() ? "per tenfold rise" : "per unit";
    }

    /** For the ratio at a position of the message. */
    String term(Ratios ratios, int position) {
        return position == 0
                ? perUnit()
                : position == 1
                        ? "per SD ("
                                + (words.file().getLog10Markers()
                                        ? Text.rounded(Math.pow(10, ratios.getMarkerSd()), 3) + "-fold"
                                        : Text.rounded(ratios.getMarkerSd(), 3))
                                + ")"
                        : "bin " + position + ": " + bin(ratios, position - 1);
    }

    String bin(Ratios ratios, int place) {
        return words.bin(
                ratios.getBins(place).getMarkerFrom(),
                ratios.getBins(place).getMarkerTo(),
                place,
                ratios.getBinsCount());
    }

    static String shown(Ratio ratio) {
        return Wording.withInterval(ratio.getRatio().getValue(), format(ratio));
    }

    static String estimate(Ratio ratio) {
        return format(ratio).apply(ValuePart.ESTIMATE.of(ratio.getRatio().getValue()));
    }

    static String limits(Ratio ratio) {
        return Wording.limits(ratio.getRatio().getValue(), false, format(ratio));
    }

    static DoubleFunction<String> format(Ratio ratio) {
        Value value = ratio.getRatio().getValue();
        return Decimals.precise(value.getEstimate(), value.getEstimate() * value.getStandardError());
    }

    static String p(boolean present, double value) {
        return present ? Wording.pValue(value) : "";
    }
}
