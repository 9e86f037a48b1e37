package org.limen.report.ratios;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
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
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.support.Enums;
import org.limen.v1.AnalysisResult;
import org.limen.v1.HazardsCheck;
import org.limen.v1.PointStatus;
import org.limen.v1.Ratio;
import org.limen.v1.RatioBin;
import org.limen.v1.Ratios;
import org.limen.v1.Variance;

/** The hazard or odds ratios, and the cumulative incidence by bin. */
public final class RatiosView implements View {

    private record Line(Ratios ratios, int position) {
        Ratio ratio() {
            return ratios.getRatios(position);
        }

        /** NaN unless it is a bin's. */
        double ofBin(ToDoubleFunction<RatioBin> field) {
            return position < 2 ? Double.NaN : field.applyAsDouble(ratios.getBins(position - 1));
        }
    }

    /** @param bin from 1; 0 for the reference arm */
    private record Moment(Ratios ratios, int bin, double time, double incidence) {}

    @Override
    public List<CsvTable> tables() {
        return List.of(
                new CsvTable(
                        "ratios",
                        "The hazard or odds ratios: per unit, per SD, and by bin against the lowest. The se is the logarithm's.",
                        RatiosView::csv),
                new CsvTable(
                        "incidence",
                        "The unadjusted cumulative incidence over time, in each of those bins and in the reference arm.",
                        RatiosView::incidence));
    }

    @Override
    public String heading(Wording words) {
        return words.result().getRatiosCount() == 0 ? "" : new RatioWords(words).title() + "s";
    }

    @Override
    public List<String> headline(Section section) {
        RatioWords names = new RatioWords(section.words());
        return own(section).stream()
                .map(ratios -> ratios.getRatios(0))
                .filter(ratio -> ratio.getRatio().getValue().hasLower())
                .map(ratio -> "The " + names.kind() + " " + names.perUnit() + " in " + section.marker() + " is "
                        + RatioWords.estimate(ratio)
                        + " (" + section.words().level() + " interval " + RatioWords.limits(ratio) + "; "
                        + Text.p(ratio.getPValue()) + ")."
                        + Statuses.caveat(ratio.getRatio().getAllStatusesList().stream()))
                .toList();
    }

    @Override
    public List<Block> results(Section section) {
        RatioWords names = new RatioWords(section.words());
        return own(section).stream()
                .flatMap(ratios -> Stream.<Block>of(
                        new Block.Shown(table(names, ratios)), new Block.Sentences(notes(names, ratios))))
                .toList();
    }

    @Override
    public List<Figure> figures(Section section) {
        RatioWords names = new RatioWords(section.words());
        RatioFigures figures = new RatioFigures(names);
        return own(section).stream()
                .flatMap(ratios -> Stream.concat(
                        Stream.of(figures.forest(
                                "forest",
                                lines(ratios)
                                        .map(line ->
                                                new RatioFigures.Line(names.term(ratios, line.position), line.ratio()))
                                        .toList(),
                                new Frames(section).width(),
                                names.title() + "s for " + section.marker() + ", "
                                        + section.words().adjustment() + "."
                                        + (ratios.getBinsCount() > 1
                                                ? " Each bin is compared with the lowest, " + names.bin(ratios, 0) + "."
                                                : ""))),
                        names.isOfHazards() ? Stream.of(figures.incidence(section, ratios)) : Stream.empty()))
                .toList();
    }

    @Override
    public String figureNames() {
        return "forest|incidence";
    }

    @Override
    public List<Captioned> overviewTables(Wording words) {
        RatioWords names = new RatioWords(words);
        List<Section> sections = sections(words);
        Function<Section, Ratio> perUnit = section -> own(section).get(0).getRatios(0);
        boolean family = words.roles().getMarkersCount() > 1;
        return sections.isEmpty()
                ? List.of()
                : List.of(new Captioned(
                        names.title() + "s, with " + words.level() + " intervals",
                        new Columns<Section>()
                                .add("marker", Section::brief)
                                .add(names.perUnit(), section -> RatioWords.shown(perUnit.apply(section)))
                                .add(
                                        "per SD",
                                        section -> RatioWords.shown(
                                                own(section).get(0).getRatios(1)))
                                .add("p", perUnit.andThen(ratio -> RatioWords.p(ratio.hasPValue(), ratio.getPValue())))
                                .addIf(
                                        family,
                                        "family-wise p",
                                        perUnit.andThen(ratio ->
                                                RatioWords.p(ratio.hasFamilyPValue(), ratio.getFamilyPValue())))
                                .addIf(
                                        family,
                                        "FDR p",
                                        perUnit.andThen(
                                                ratio -> RatioWords.p(ratio.hasFdrPValue(), ratio.getFdrPValue())))
                                .add(
                                        "status",
                                        perUnit.andThen(
                                                ratio -> Statuses.cell(ratio.getRatio().getAllStatusesList().stream())))
                                .sheet(sections)));
    }

    @Override
    public List<Figure> overviewFigures(Wording words) {
        RatioWords names = new RatioWords(words);
        List<Section> sections = sections(words);
        return sections.size() < 2
                ? List.of()
                : List.of(new RatioFigures(names)
                        .forest(
                                "forest",
                                sections.stream()
                                        .map(section -> new RatioFigures.Line(
                                                section.brief(),
                                                own(section).get(0).getRatios(1)))
                                        .toList(),
                                new Frames(sections.get(0)).width(),
                                names.title() + " per standard deviation of each marker, " + words.adjustment()
                                        + ". Each marker has a model of its own."));
    }

    @Override
    public List<String> omissions(Wording words) {
        if (!words.options().getRatios()) {
            return List.of();
        }
        return sections(words).size() < Section.all(words).size()
                ? List.of("hazard and odds ratios, and cases against non-cases, since the outcome is a score.")
                : words.roles().getTime().isEmpty()
                        ? List.of(
                                "hazard ratios and the incidence over time, since the outcome has no times. Odds ratios stand in their place.")
                        : List.of();
    }

    @Override
    public Stream<PointStatus> statuses(AnalysisResult result) {
        return result.getRatiosList().stream()
                .flatMap(RatiosView::lines)
                .flatMap(line -> line.ratio().getRatio().getAllStatusesList().stream());
    }

    @Override
    public String ownMethods(Wording words) {
        RatioWords names = new RatioWords(words);
        return words.result().getRatiosCount() == 0
                ? ""
                : names.title() + "s came from "
                        + (names.isOfHazards()
                                ? "a Cox model, with Efron's rule for ties and follow-up cut at the horizon"
                                : "logistic regression")
                        + ", fitted to the weighted sample, " + words.adjustment() + ". They are given "
                        + names.perUnit() + ", per weighted standard deviation, and by bin against the lowest."
                        + (!names.isOfHazards()
                                        && words.result().getSamplesList().stream()
                                                .anyMatch(sample -> sample.getRowsWithoutOutcome() > 0)
                                ? " Known outcomes were also weighted by the inverse of their probability of being known."
                                : "")
                        + " Intervals and Wald tests use the influence function under the sampling design"
                        + (words.options().getInference().getVariance() == Variance.VARIANCE_ROBUST
                                ? ", corrected for leverage."
                                : ".")
                        + " A straight effect of the marker was checked by score tests against splines, the covariates' main terms by refitting with their splines and products"
                        + (names.isOfHazards()
                                ? ", and proportional hazards by letting that effect change at the cases' median time. Cumulative incidence by bin is the weighted, unadjusted "
                                        + (words.roles().getCompeting().isEmpty() ? "Kaplan-Meier" : "Aalen-Johansen")
                                        + " estimate."
                                : ".")
                        + (words.roles().getMarkersCount() > 1
                                ? " The p-values " + names.perUnit()
                                        + " were adjusted across markers by step-down max-t and by the Benjamini-Hochberg procedure."
                                : "");
    }

    private static Sheet csv(Wording words) {
        boolean logarithmic = words.file().getLog10Markers();
        boolean timed = new RatioWords(words).isOfHazards();
        Columns<Line> columns = CsvKeys.<Line>ofHeading(words, line -> line.ratios.getHeading())
                .add("estimator", line -> Enums.word(line.ratios.getEstimator()))
                .add("term", line -> line.ratio().getTerm())
                .addValue(
                        true,
                        "",
                        line -> line.ratio().getRatio().getValue(),
                        ValuePart.ESTIMATE,
                        ValuePart.SE,
                        ValuePart.LOWER,
                        ValuePart.UPPER)
                .add(
                        "p",
                        line -> ValuePart.orNaN(
                                line.ratio().hasPValue(), line.ratio().getPValue()))
                .add(
                        "p_step_down",
                        line -> ValuePart.orNaN(
                                line.ratio().hasFamilyPValue(), line.ratio().getFamilyPValue()))
                .add(
                        "p_fdr",
                        line -> ValuePart.orNaN(
                                line.ratio().hasFdrPValue(), line.ratio().getFdrPValue()));
        return CsvKeys.withStatuses(columns, line -> line.ratio().getRatio().getAllStatusesList())
                .add("marker_from", line -> line.ofBin(RatioBin::getMarkerFrom))
                .add("marker_to", line -> line.ofBin(RatioBin::getMarkerTo))
                .addIf(logarithmic, "marker_from_natural", line -> CsvKeys.natural(line.ofBin(RatioBin::getMarkerFrom)))
                .addIf(logarithmic, "marker_to_natural", line -> CsvKeys.natural(line.ofBin(RatioBin::getMarkerTo)))
                .add("n", line -> (double) count(line, RatioBin::getRows))
                .add("events", line -> (double) count(line, RatioBin::getEvents))
                .add("marker_sd", line -> line.ratios.getMarkerSd())
                .add("p_across_bins", line -> ValuePart.orNaN(line.ratios.hasBinsPValue(), line.ratios.getBinsPValue()))
                .add(
                        "p_linearity",
                        line -> ValuePart.orNaN(line.ratios.hasLinearityPValue(), line.ratios.getLinearityPValue()))
                .addIf(
                        timed,
                        "p_proportional_hazards",
                        line -> ValuePart.orNaN(
                                line.ratios.hasProportionalHazards(),
                                line.ratios.getProportionalHazards().getPValue()))
                .addSpread(true, "", line -> line.ratio().getRatio().getValue())
                .sheet(words.result().getRatiosList().stream()
                        .flatMap(RatiosView::lines)
                        .toList());
    }

    private static Sheet incidence(Wording words) {
        List<Moment> moments = new ArrayList<>();
        for (Ratios ratios : words.result().getRatiosList()) {
            for (int bin = 0; bin <= ratios.getBinsCount(); bin++) {
                List<Double> risks = bin == 0
                        ? ratios.getReferenceIncidenceList()
                        : ratios.getBins(bin - 1).getIncidenceList();
                for (int k = 0; k < Math.min(risks.size(), ratios.getIncidenceTimesCount()); k++) {
                    moments.add(new Moment(ratios, bin, ratios.getIncidenceTimes(k), risks.get(k)));
                }
            }
        }
        return CsvKeys.<Moment>ofHeading(words, moment -> moment.ratios.getHeading())
                .add("people", moment -> moment.bin == 0 ? "reference" : "bin_" + moment.bin)
                .add("time", Moment::time)
                .add("estimate", Moment::incidence)
                .add(
                        "status",
                        moment -> moment.ratios.getRatios(1).getRatio().getAllStatusesList().stream()
                                .filter(status -> moment.bin > 0 && Statuses.isOfSampling(status))
                                .findFirst()
                                .map(Enums::shortName)
                                .orElse("OK"))
                .sheet(moments);
    }

    private static Captioned table(RatioWords names, Ratios ratios) {
        return new Captioned(
                names.title() + "s, " + names.words().adjustment(),
                new Columns<Line>()
                        .add("marker", line -> names.term(ratios, line.position))
                        .add("n", line -> count(line, RatioBin::getRows))
                        .add("events", line -> count(line, RatioBin::getEvents))
                        .add("ratio", line -> RatioWords.estimate(line.ratio()))
                        .add(names.words().level() + " interval", line -> RatioWords.limits(line.ratio()))
                        .add(
                                "p",
                                line -> RatioWords.p(
                                        line.ratio().hasPValue(), line.ratio().getPValue()))
                        .add("status", line -> Statuses.cell(line.ratio().getRatio().getAllStatusesList().stream()))
                        .sheet(lines(ratios).toList()));
    }

    private static List<String> notes(RatioWords names, Ratios ratios) {
        List<String> notes = new ArrayList<>();
        if (ratios.getBinsCount() > 1) {
            notes.add("Each bin is compared with the lowest, " + names.bin(ratios, 0) + ", which has "
                    + Text.count(ratios.getBins(0).getRows(), "row") + " and "
                    + Text.count(ratios.getBins(0).getEvents(), "event") + "."
                    + (ratios.hasBinsPValue()
                            ? " Test that every bin's ratio is 1: " + Text.p(ratios.getBinsPValue()) + "."
                            : ""));
        }
        if (ratios.hasLinearityPValue()) {
            notes.add("Test that the marker's effect is a straight line: " + Text.p(ratios.getLinearityPValue()) + ".");
        }
        if (names.isOfHazards()) {
            DoubleFunction<String> format = RatioWords.format(ratios.getRatios(0));
            HazardsCheck check = ratios.getProportionalHazards();
            notes.add(
                    !ratios.hasProportionalHazards()
                            ? "Proportional hazards could not be checked: too few cases lie before or after their median time."
                            : "Test of proportional hazards: " + Text.p(check.getPValue()) + ". The ratio "
                                    + names.perUnit() + " is " + format.apply(check.getEarlyRatio()) + " up to time "
                                    + Text.rounded(check.getCut(), 4) + ", and "
                                    + format.apply(check.getEarlyRatio()
                                            * check.getChange().getEstimate()) + " after it.");
        }
        notes.addAll(ratios.getRemarksList());
        return notes;
    }

    private static int count(Line line, ToIntFunction<RatioBin> field) {
        return line.position < 2
                ? line.ratios.getBinsList().stream().mapToInt(field).sum()
                : field.applyAsInt(line.ratios.getBins(line.position - 1));
    }

    private static Stream<Line> lines(Ratios ratios) {
        return IntStream.range(0, ratios.getRatiosCount()).mapToObj(position -> new Line(ratios, position));
    }

    private static List<Section> sections(Wording words) {
        return Section.all(words).stream()
                .filter(section -> !own(section).isEmpty())
                .toList();
    }

    private static List<Ratios> own(Section section) {
        return section.own(section.words().result().getRatiosList(), Ratios::getHeading);
    }
}
