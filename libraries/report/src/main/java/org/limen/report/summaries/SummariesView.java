package org.limen.report.summaries;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.Block;
import org.limen.report.CsvKeys;
import org.limen.report.CsvTable;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.View;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.support.Enums;
import org.limen.v1.AnalysisResult;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Heading;
import org.limen.v1.Judged;
import org.limen.v1.MarkerStatistic;
import org.limen.v1.People;
import org.limen.v1.PeopleSummary;
import org.limen.v1.PointStatus;
import org.limen.v1.Summaries;
import org.limen.v1.Value;

/** The marker in cases and non-cases, and the baseline characteristics. */
public final class SummariesView implements View {

    private record Line(Heading heading, PeopleSummary people, MarkerStatistic statistic) {}

    @Override
    public List<CsvTable> tables() {
        return List.of(
                new CsvTable(
                        "summaries",
                        "The marker's mean, or geometric mean, and its response rate, in cases and non-cases.",
                        SummariesView::csv),
                new CsvTable(
                        "characteristics",
                        "The covariates in the cohort, and in its weighted sample.",
                        Characteristics::csv));
    }

    @Override
    public String heading(Wording words) {
        return words.result().getSummariesCount() == 0
                ? ""
                : words.isRisk() ? "The marker in cases and non-cases" : "The marker and the covariates";
    }

    @Override
    public List<Block> results(Section section) {
        Wording words = section.words();
        return own(section).stream()
                .flatMap(summaries -> Stream.<Block>concat(
                        Stream.of(
                                new Block.Shown(table(words, summaries)), new Block.Sentences(notes(words, summaries))),
                        section.sample().getCharacteristicsCount() == 0
                                ? Stream.empty()
                                : Stream.of(new Block.Shown(Characteristics.table(words, section.sample())))))
                .toList();
    }

    @Override
    public List<Figure> figures(Section section) {
        return own(section).stream()
                .map(summaries -> figure(section, summaries))
                .toList();
    }

    @Override
    public String figureNames() {
        return "titers";
    }

    @Override
    public List<Captioned> overviewTables(Wording words) {
        List<Section> sections = Section.all(words).stream()
                .filter(section -> people(section, People.PEOPLE_CASES).isPresent())
                .toList();
        BiFunction<Section, People, MarkerStatistic> mean =
                (section, who) -> people(section, who).orElseThrow().getStatistics(0);
        return sections.isEmpty()
                ? List.of()
                : List.of(new Captioned(
                        "The marker's " + name(words) + " in cases and non-cases, with " + words.level() + " intervals",
                        new Columns<Section>()
                                .add("marker", Section::brief)
                                .add(
                                        "cases",
                                        section -> Wording.withInterval(mean.apply(section, People.PEOPLE_CASES)
                                                .getEstimate()
                                                .getValue()))
                                .add(
                                        "non-cases",
                                        section -> Wording.withInterval(mean.apply(section, People.PEOPLE_NON_CASES)
                                                .getEstimate()
                                                .getValue()))
                                .add(
                                        isGeometric(words) ? "ratio" : "difference",
                                        section -> Wording.withInterval(
                                                comparison(words, mean.apply(section, People.PEOPLE_CASES))))
                                .add(
                                        "status",
                                        section -> Statuses.cell(mean
                                                .apply(section, People.PEOPLE_CASES)
                                                .getAgainstNonCases()
                                                .getAllStatusesList()
                                                .stream()))
                                .sheet(sections)));
    }

    @Override
    public List<String> omissions(Wording words) {
        List<String> without = words.roles().getMarkersList().stream()
                .filter(marker -> !words.options().containsLowerLimits(marker))
                .map(words::label)
                .toList();
        return without.isEmpty() || !words.options().getSummaries()
                ? List.of()
                : List.of("response rates"
                        + (without.size() < words.roles().getMarkersCount() ? " for " + String.join(", ", without) : "")
                        + ", since the assay's lower limit was not given.");
    }

    @Override
    public Stream<PointStatus> statuses(AnalysisResult result) {
        return lines(result)
                .flatMap(line -> Stream.concat(
                        line.statistic.getEstimate().getAllStatusesList().stream(),
                        line.statistic.getAgainstNonCases().getAllStatusesList().stream()));
    }

    @Override
    public String ownMethods(Wording words) {
        return words.result().getSummariesCount() == 0
                ? ""
                : "Markers were summarized by their weighted " + name(words)
                        + (words.options().getLowerLimitsCount() == 0
                                ? ""
                                : " and by the share who responded, that is, who reached the assay's lower limit")
                        + (lines(words.result()).noneMatch(line -> line.people.getPeople() == People.PEOPLE_CASES)
                                ? ""
                                : ", in cases, in non-cases and in all")
                        + "."
                        + (words.roles().getTime().isEmpty()
                                ? ""
                                : " Non-cases were those not seen to have the event by the horizon.")
                        + " These summaries are not adjusted, and their intervals allow for the sampling design.";
    }

    private static Sheet csv(Wording words) {
        Function<Line, ContrastPoint> compared = line -> line.statistic.getAgainstNonCases();
        ValuePart[] parts = {ValuePart.ESTIMATE, ValuePart.SE, ValuePart.LOWER, ValuePart.UPPER};
        Columns<Line> columns = CsvKeys.ofHeading(words, Line::heading)
                .addIf(
                        words.options().hasReference(),
                        "arm",
                        line -> line.people.getReference() ? "reference" : "analysed")
                .add("people", line -> Enums.word(line.people.getPeople()))
                .add(
                        "statistic",
                        line -> Enums.word(line.statistic.getStatistic()).replace('-', '_'))
                .add("n", line -> (double) line.people.getRows())
                .addValue(true, "", line -> line.statistic.getEstimate().getValue(), parts);
        return CsvKeys.withStatuses(
                        columns, line -> line.statistic.getEstimate().getAllStatusesList())
                .addValue(true, "ratio", compared.andThen(ContrastPoint::getRatio), parts)
                .addValue(true, "difference", compared.andThen(ContrastPoint::getDifference), parts)
                .add(
                        "ratio_status",
                        line -> line.statistic.hasAgainstNonCases()
                                ? Enums.shortName(compared.apply(line).getStatus())
                                : "")
                .sheet(lines(words.result()).toList());
    }

    private static Captioned table(Wording words, Summaries summaries) {
        boolean rates = summaries.getPeople(0).getStatisticsCount() > 1;
        Function<PeopleSummary, MarkerStatistic> rate = people -> people.getStatistics(people.getStatisticsCount() - 1);
        return new Captioned(
                "The marker, weighted to stand for the cohort, with " + words.level() + " intervals",
                new Columns<PeopleSummary>()
                        .add("people", people -> who(people))
                        .add("n", PeopleSummary::getRows)
                        .add(
                                name(words),
                                people -> Wording.withInterval(
                                        people.getStatistics(0).getEstimate().getValue()))
                        .addIf(
                                summaries.getPeopleCount() > 2,
                                isGeometric(words) ? "ratio to non-cases" : "less non-cases'",
                                people -> Wording.withInterval(comparison(words, people.getStatistics(0))))
                        .add(
                                "status",
                                people -> Statuses.cell(
                                        people.getStatistics(0).getEstimate().getAllStatusesList().stream()))
                        .addIf(
                                rates,
                                "responders",
                                people -> Wording.withInterval(
                                        rate.apply(people).getEstimate().getValue(), Wording::percent))
                        .addIf(
                                rates,
                                "their status",
                                people -> Statuses.cell(rate.apply(people).getEstimate().getAllStatusesList().stream()))
                        .sheet(summaries.getPeopleList()));
    }

    private static List<String> notes(Wording words, Summaries summaries) {
        String marker = summaries.getHeading().getMarker();
        return List.of(
                words.options().containsLowerLimits(marker)
                        ? "A responder reaches the assay's lower limit, "
                                + words.briefThreshold(words.options().getLowerLimitsOrThrow(marker))
                                + ". In their status, an event is a response."
                        : "The assay's lower limit was not given, so there is no response rate.");
    }

    private static Figure figure(Section section, Summaries summaries) {
        Wording words = section.words();
        Frames frames = new Frames(section);
        List<PeopleSummary> shown = summaries.getPeopleList().stream()
                .filter(people -> people.getRows() > 0
                        && (people.getPeople() != People.PEOPLE_ALL || summaries.getPeopleCount() < 3))
                .toList();
        BiFunction<Integer, Integer, Stream<Mark>> span = (from, to) -> IntStream.range(0, shown.size())
                .filter(k -> shown.get(k).getQuantilesCount() > to)
                .mapToObj(k -> Mark.inRow(
                        k, shown.get(k).getQuantiles(from), shown.get(k).getQuantiles(to)));
        Style box = Style.SERIES.get(0);
        List<Layer> layers = new ArrayList<>(List.of(
                Layer.of(
                        Kind.BAR,
                        "5% to 95%",
                        new Style(box.color(), "", Chart.Symbol.NONE, 0.7),
                        1,
                        Stream.concat(span.apply(0, 1), span.apply(3, 4))),
                Layer.of(Kind.BLOCK, "Middle half", box, 0.3, span.apply(1, 3)),
                Layer.of(Kind.BLOCK, "", box, 1, span.apply(2, 2)),
                Layer.of(
                        Kind.POINT,
                        isGeometric(words) ? "Geometric mean" : "Mean",
                        Style.SERIES.get(3),
                        1,
                        IntStream.range(0, shown.size()).mapToObj(k -> {
                            Judged mean = shown.get(k).getStatistics(0).getEstimate();
                            double place = isGeometric(words)
                                    ? Math.log10(ValuePart.ESTIMATE.of(mean.getValue()))
                                    : ValuePart.ESTIMATE.of(mean.getValue());
                            return Mark.inRow(k, place, place).soundIf(mean.getStatus() == PointStatus.POINT_STATUS_OK);
                        }))));
        // A limit's name would lie across the boxes.
        frames.assayLimits().forEach(limit -> layers.add(new Layer(limit.kind(), "", limit.style(), 1, limit.marks())));
        Axis rows = Axis.of(shown.stream()
                .map(people -> new Chart.Row(
                        who(people) + " (n = " + people.getRows() + ")",
                        people.getStatisticsCount() < 2
                                ? ""
                                : Wording.percent(ValuePart.ESTIMATE.of(people.getStatistics(1)
                                                .getEstimate()
                                                .getValue()))
                                        + " respond"))
                .toList());
        return new Figure(
                "titers",
                List.of(new Chart("", frames.markerAxis(""), rows, layers, Optional.empty())),
                section.marker() + (summaries.getPeopleCount() < 3 ? "" : " by case status")
                        + ", weighted to stand for the cohort. A box holds the middle half of the people, and its dark line is their median. Under 10 people get no box."
                        + (frames.assayLimits().stream()
                                        .allMatch(limit -> limit.marks().isEmpty())
                                ? ""
                                : " A dotted line is a limit of the assay."),
                frames.width(),
                30 + 9.0 * shown.size());
    }

    private static String who(PeopleSummary people) {
        String own = Enums.word(people.getPeople());
        return people.getReference()
                ? "Reference arm, " + own
                : Character.toUpperCase(own.charAt(0)) + own.substring(1);
    }

    private static Value comparison(Wording words, MarkerStatistic mean) {
        return isGeometric(words)
                ? mean.getAgainstNonCases().getRatio()
                : mean.getAgainstNonCases().getDifference();
    }

    private static boolean isGeometric(Wording words) {
        return words.options().getLog10Markers();
    }

    private static String name(Wording words) {
        return isGeometric(words) ? "geometric mean" : "mean";
    }

    private static Stream<Line> lines(AnalysisResult result) {
        return result.getSummariesList().stream()
                .flatMap(summaries -> summaries.getPeopleList().stream()
                        .flatMap(people -> people.getStatisticsList().stream()
                                .map(statistic -> new Line(summaries.getHeading(), people, statistic))));
    }

    private static Optional<PeopleSummary> people(Section section, People who) {
        return own(section).stream()
                .flatMap(summaries -> summaries.getPeopleList().stream())
                .filter(people -> !people.getReference() && people.getPeople() == who)
                .findFirst();
    }

    private static List<Summaries> own(Section section) {
        return section.own(section.words().result().getSummariesList(), Summaries::getHeading);
    }
}
