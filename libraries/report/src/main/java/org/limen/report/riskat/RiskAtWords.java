package org.limen.report.riskat;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.CurveRow;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.Target;
import org.limen.report.TargetWords;
import org.limen.report.Wording;
import org.limen.v1.Model;
import org.limen.v1.RiskAtCurve;

/** One curve's sentences. Each says "exactly", so that it cannot be taken for the threshold curve's. */
record RiskAtWords(Section section, RiskAtCurve curve) {

    /** A marker in dilution steps has no spline: each step is estimated by itself. */
    static String name(RiskAtCurve curve) {
        return switch (curve.getEstimator()) {
            case MODEL_COX -> "Cox model";
            case MODEL_LOGISTIC -> "Logistic model";
            default -> curve.getKnotsCount() > 0 ? "Targeted spline" : "Targeted estimate at each step";
        };
    }

    /** A low and a high value to quote. On a grid they are the nearest to its quartiles, since its ends rest on few people. Values that are OK come first. */
    List<CurveRow> quoted() {
        List<CurveRow> banded = CurveRow.of(curve).stream()
                .filter(row -> row.risk().hasBandUpper())
                .toList();
        List<CurveRow> sound =
                banded.stream().filter(row -> Frames.isOk(row.point())).toList();
        List<CurveRow> rows = sound.isEmpty() ? banded : sound;
        List<CurveRow> all = CurveRow.of(curve);
        int margin = section.words().options().getRiskAtGrid() ? all.size() / 4 : 0;
        return IntStream.of(margin, all.size() - 1 - margin)
                .boxed()
                .flatMap(wanted ->
                        rows.stream().min(Comparator.comparingInt(row -> Math.abs(all.indexOf(row) - wanted))).stream())
                .distinct()
                .toList();
    }

    Optional<String> headline() {
        Wording words = section.words();
        List<CurveRow> rows = quoted();
        if (rows.isEmpty()) {
            return Optional.empty();
        }
        Function<CurveRow, String> figures = row -> words.risk(row.risk().getEstimate()) + " (" + words.level()
                + " band " + Wording.limits(row.risk(), true, words::risk) + ")"
                + (row.efficacy().hasBandLower()
                        ? ", an efficacy of " + Wording.percent(row.efficacy().getEstimate()) + " ("
                                + Wording.limits(row.efficacy(), true, Wording::percent) + ")"
                        : "");
        return Optional.of("If everyone's " + section.marker() + " were exactly "
                + words.briefThreshold(rows.get(0).place()) + ", the " + words.outcome(section.main())
                + " would be an estimated " + figures.apply(rows.get(0))
                + rows.stream()
                        .skip(1)
                        .map(row -> "; at exactly " + words.briefThreshold(row.place()) + ", " + figures.apply(row))
                        .collect(Collectors.joining())
                + ", by the "
                + (curve.getEstimator() == Model.MODEL_COX
                        ? name(curve)
                        : name(curve).toLowerCase(Locale.ROOT))
                + "."
                + Statuses.caveat(rows.stream().flatMap(row -> row.statuses().stream())));
    }

    /** Where each target is reached, and the causes of the statuses. */
    List<String> notes() {
        return Stream.concat(
                        Target.of(curve).stream()
                                .map(target -> new TargetWords(section.words(), "value").reach(target)
                                        + Statuses.caveat(CurveRow.of(curve).stream()
                                                .filter(row ->
                                                        row.place() == target.threshold() || row.place() == target.to())
                                                .flatMap(row -> row.statuses().stream()))),
                        curve.getRemarksList().stream())
                .toList();
    }
}
