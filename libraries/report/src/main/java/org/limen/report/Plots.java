package org.limen.report;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Combined;
import org.limen.report.figure.Combined.Named;
import org.limen.report.figure.Figure;
import org.limen.report.figure.PlotMessages;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Curve;
import org.limen.v1.Plot;
import org.limen.v1.PlotRequest;
import org.limen.v1.ResultFile;

/** Picks the panels of a plot for Python or R from the views' own figures. */
public final class Plots {
    private static final int MOST_PANELS = 12;

    /** The figure of each table that is named otherwise. */
    private static final Map<String, String> OF_TABLES =
            Map.of("", "risk", "results", "risk", "ratios", "forest", "summaries", "titers", "shifts", "shift-risk");

    /** The figures that show one curve in a panel. */
    private static final Pattern OVERLAID = Pattern.compile("(shift-)?(risk|efficacy)(-at)?|bins");

    private Plots() {}

    public static Plot of(ResultFile file, PlotRequest asked) {
        List<Section> sections = Section.all(new Wording(file));
        AnalysisOptions options = file.getResult().getProvenance().getOptions();
        sections = chosen(sections, "marker", asked.getMarkersList(), Curve::getMarker);
        sections = chosen(
                sections, "group", options.getBy().isEmpty() ? List.of() : asked.getGroupsList(), Curve::getGroup);
        sections = chosen(
                sections,
                "horizon",
                options.getHorizonsCount() == 0 ? List.of() : asked.getHorizonsList(),
                curve -> Text.number(curve.getHorizon()));
        String name = asked.getWhich().replace('_', '-');
        List<List<Named>> each = charts(sections, OF_TABLES.getOrDefault(name, name));
        List<Chart> panels;
        if (each.size() > 1 && !each.get(0).get(0).chart().y().rows().isEmpty()) {
            panels = List.of(
                    Combined.stacked(each.stream().map(own -> own.get(0)).toList()));
        } else if (each.size() > 1 && asked.getOverlay()) {
            panels = overlaid(each, OF_TABLES.getOrDefault(name, name));
        } else {
            boolean several = Section.all(new Wording(file)).size() > 1;
            panels = Combined.sideBySide(each.stream().flatMap(List::stream).toList()).stream()
                    .map(part -> titled(
                            part.chart(),
                            several ? part.name() : "",
                            part.chart().title()))
                    .toList();
        }
        int most = asked.getMostPanels() > 0 ? asked.getMostPanels() : MOST_PANELS;
        List<Chart> shown = new ArrayList<>(panels.subList(0, Math.min(most, panels.size())));
        if (panels.size() > most && most > 1) {
            shown.set(
                    most - 1,
                    titled(
                            shown.get(most - 1),
                            shown.get(most - 1).title(),
                            "and " + (panels.size() - most) + " not shown"));
        }
        return PlotMessages.of(shown);
    }

    private static List<Section> chosen(
            List<Section> sections, String key, List<String> wanted, Function<Curve, String> own) {
        List<String> present = sections.stream()
                .map(section -> own.apply(section.main()))
                .distinct()
                .toList();
        List<String> found = wanted.stream()
                .map(word -> present.contains(word)
                        ? word
                        : present.stream()
                                .filter(label -> Doubles.tryParse(label) != null
                                        && Objects.equals(Doubles.tryParse(label), Doubles.tryParse(word)))
                                .findFirst()
                                .orElseThrow(() -> refusal(key + " must be one of " + String.join(", ", present)
                                        + ", not " + Text.quote(word))))
                .toList();
        return found.isEmpty()
                ? sections
                : found.stream()
                        .distinct()
                        .flatMap(word -> sections.stream()
                                .filter(section -> own.apply(section.main()).equals(word)))
                        .toList();
    }

    /** For each section that has the figure, its panels, with axes that are labelled alike. */
    private static List<List<Named>> charts(List<Section> sections, String name) {
        boolean oneMarker = sections.stream().map(Section::marker).distinct().count() == 1;
        boolean oneHorizon = sections.stream()
                        .map(section -> section.main().getHorizon())
                        .distinct()
                        .count()
                == 1;
        List<List<Named>> each = sections.stream()
                .flatMap(section -> figures(section)
                        .filter(figure -> figure.name().equals(name))
                        .map(figure -> figure.panels().stream()
                                .map(chart -> new Named(
                                        section.brief(),
                                        new Chart(
                                                chart.title(),
                                                oneMarker
                                                        ? chart.x()
                                                        : chart.x()
                                                                .labelled(
                                                                        chart.x()
                                                                                        .label()
                                                                                        .equals(section.marker())
                                                                                ? "Marker"
                                                                                : chart.x()
                                                                                        .label()
                                                                                        .replaceFirst(
                                                                                                " "
                                                                                                        + Pattern.quote(
                                                                                                                section
                                                                                                                        .marker())
                                                                                                        + "$",
                                                                                                " the marker")),
                                                oneHorizon
                                                        ? chart.y()
                                                        : chart.y()
                                                                .labelled(chart.y()
                                                                        .label()
                                                                        .replaceFirst(" by time \\S+$", "")),
                                                chart.layers(),
                                                Optional.empty())))
                                .toList()))
                .toList();
        if (each.isEmpty()) {
            String present = sections.stream()
                    .flatMap(Plots::figures)
                    .map(figure -> figure.name().replace('-', '_'))
                    .distinct()
                    .collect(Collectors.joining(", "));
            throw refusal(
                    name.contains("efficacy")
                                    && !sections.get(0).words().options().hasReference()
                            ? "efficacy needs an analysis with a reference arm"
                            : "this result has nothing to plot as " + Text.quote(name.replace('-', '_'))
                                    + (present.isEmpty() ? "" : "; `which` must be one of " + present));
        }
        return each;
    }

    private static Stream<Figure> figures(Section section) {
        return Stream.concat(
                        View.all(view -> view.figures(section)).stream(),
                        View.all(view -> view.diagnosticFigures(section)).stream())
                .filter(figure -> !figure.isEmpty() || figure.name().equals("risk"));
    }

    private static List<Chart> overlaid(List<List<Named>> each, String name) {
        if (!OVERLAID.matcher(name).matches()) {
            throw refusal(Text.quote(name) + " has several curves in a panel already, so it cannot be overlaid");
        }
        if (each.size() > Combined.SERIES.size()) {
            throw refusal("an overlay holds at most " + Combined.SERIES.size() + " curves, not " + each.size()
                    + "; choose some by `marker`, `group` or `horizon`");
        }
        return IntStream.range(0, each.get(0).size())
                .mapToObj(panel -> Combined.overlaid(
                        each.stream().map(own -> own.get(panel)).toList()))
                .toList();
    }

    private static Chart titled(Chart chart, String... parts) {
        return new Chart(
                Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", ")),
                chart.x(),
                chart.y(),
                chart.layers(),
                chart.strip());
    }

    private static InvalidInput refusal(String message) {
        return InvalidInput.of(InvalidInput.Reason.OUT_OF_RANGE, message);
    }
}
