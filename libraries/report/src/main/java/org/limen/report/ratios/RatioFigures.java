package org.limen.report.ratios;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.numeric.Rows;
import org.limen.report.Forest;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Format;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Figure;
import org.limen.v1.Ratio;
import org.limen.v1.Ratios;

/** The forest plots, and the cumulative incidence by bin. */
record RatioFigures(RatioWords names) {

    /** One line of a forest plot. */
    record Line(String name, Ratio ratio) {}

    Figure forest(String file, List<Line> lines, double width, String caption) {
        return new Forest(
                        names.words(),
                        lines.stream()
                                .map(line -> new Forest.Line(
                                        line.name,
                                        line.ratio.getRatio().getValue(),
                                        line.ratio.getRatio().getStatus(),
                                        RatioWords.shown(line.ratio)))
                                .toList())
                .ofRatios(file, names.title(), caption, width);
    }

    /** Of up to four bins, since more could not be told apart. */
    Figure incidence(Section section, Ratios ratios) {
        Wording words = names.words();
        int[] shown = Rows.spread(ratios.getBinsCount(), Style.SERIES.size());
        List<Layer> layers = new ArrayList<>();
        for (int k = 0; k < shown.length; k++) {
            layers.add(Layer.line(
                    names.bin(ratios, shown[k]),
                    Style.SERIES.get(k),
                    curve(ratios, ratios.getBins(shown[k]).getIncidenceList())));
        }
        layers.add(Layer.line(
                "Reference arm",
                new Style("#666666", "", Chart.Symbol.NONE, 1),
                curve(ratios, ratios.getReferenceIncidenceList())));
        return new Frames(section)
                .large(
                        "incidence",
                        new Chart(
                                "",
                                new Axis("Time (" + words.label(words.roles().getTime()) + ")", Format.NUMBER),
                                new Axis("Cumulative incidence", Format.PERCENT, 0.0),
                                layers,
                                Optional.empty()),
                        "Cumulative incidence over time, by bin of " + section.marker()
                                + ". The curves are weighted to stand for the cohort, and are not adjusted for the covariates."
                                + (shown.length < ratios.getBinsCount()
                                        ? " Only " + shown.length + " of the bins are shown."
                                        : "")
                                + Statuses.caveat(ratios.getRatios(1).getRatio().getAllStatusesList().stream()
                                        .filter(Statuses::isOfSampling)));
    }

    private static Stream<Mark> curve(Ratios ratios, List<Double> risks) {
        return IntStream.range(0, Math.min(risks.size(), ratios.getIncidenceTimesCount()))
                .boxed()
                .flatMap(k -> Stream.of(
                        Mark.at(0, risks.get(Math.max(0, k - 1))).cornerAt(ratios.getIncidenceTimes(k)),
                        Mark.at(ratios.getIncidenceTimes(k), risks.get(k))));
    }
}
