package org.limen.report.mediation;

import java.util.List;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Block;
import org.limen.report.CsvKeys;
import org.limen.report.CsvTable;
import org.limen.report.Forest;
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
import org.limen.v1.AnalysisResult;
import org.limen.v1.Effect;
import org.limen.v1.Mediation;
import org.limen.v1.PointStatus;
import org.limen.v1.Value;

/** The total, direct and indirect effects. */
public final class MediationView implements View {
    private static final String PROPORTION = "proportion";
    private static final String ASSUMPTIONS =
            "This assumes that nobody would respond without the vaccine, that the covariates hold every common cause of the marker and the outcome, and that nothing else that the vaccine changes is such a cause.";

    private record Line(Mediation mediation, Effect effect) {
        Value value() {
            return effect.getEstimate().getValue();
        }

        /** One minus the ratio; NaN for the proportion. */
        double efficacy(ValuePart ofRatio) {
            return effect.getEffect().equals(PROPORTION) ? Double.NaN : 1 - ofRatio.of(value());
        }

        String shown() {
            return effect.getEffect().equals(PROPORTION)
                    ? Wording.withInterval(value(), Wording::percent)
                    : Wording.withInterval(value());
        }

        String name() {
            return switch (effect.getEffect()) {
                case "total" -> "Total";
                case "direct" -> "Direct: not through the marker";
                case "indirect" -> "Indirect: through the marker";
                default -> "Share through the marker";
            };
        }
    }

    @Override
    public List<CsvTable> tables() {
        return List.of(new CsvTable(
                "mediation",
                "The total, direct and indirect effects as risk ratios, and the share that goes through the marker.",
                MediationView::csv));
    }

    @Override
    public String heading(Wording words) {
        return words.result().getMediationCount() == 0 ? "" : "How much of the efficacy goes through the marker";
    }

    @Override
    public List<String> headline(Section section) {
        return own(section)
                .filter(line -> line.effect.getEffect().equals(PROPORTION)
                        && line.value().hasEstimate())
                .map(line -> "An estimated " + line.shown()
                        + " of the vaccine's effect, on the log scale, goes through " + section.marker() + ". "
                        + ASSUMPTIONS + Statuses.caveat(line.effect.getEstimate().getAllStatusesList().stream()))
                .toList();
    }

    @Override
    public List<Block> results(Section section) {
        List<Line> lines = own(section).toList();
        if (lines.isEmpty()) {
            return heading(section.words()).isEmpty()
                    ? List.of()
                    : List.of(new Block.Sentences(
                            List.of("This marker's lower limit was not given, so it has no mediation.")));
        }
        Mediation mediation = lines.get(0).mediation;
        return List.of(
                new Block.Shown(new Captioned(
                        "The vaccine's effects, as ratios of " + section.words().quantity() + ", with "
                                + section.words().level() + " intervals",
                        new Columns<Line>()
                                .add("effect", Line::name)
                                .add("estimate", Line::shown)
                                .add("as efficacy", line -> Wording.percent(line.efficacy(ValuePart.ESTIMATE)))
                                .add(
                                        "status",
                                        line -> Statuses.cell(line.effect.getEstimate().getAllStatusesList().stream()))
                                .sheet(lines))),
                new Block.Sentences(Stream.concat(
                                lines.stream()
                                        .map(line -> line.effect.getReason())
                                        .filter(reason -> !reason.isEmpty())
                                        .distinct(),
                                Stream.of(
                                        mediation.getReferenceRows() == 0
                                                ? "Nobody in the reference arm has this marker, so it could not be checked that they do not respond."
                                                : "Of " + Text.count(mediation.getReferenceRows(), "measured row")
                                                        + " in the reference arm, " + mediation.getReferenceResponders()
                                                        + " responded.",
                                        ASSUMPTIONS))
                        .toList()));
    }

    @Override
    public List<Figure> figures(Section section) {
        List<Line> ratios = own(section)
                .filter(line -> !line.effect.getEffect().equals(PROPORTION))
                .toList();
        return ratios.stream().skip(1).noneMatch(line -> line.value().hasEstimate())
                ? List.of()
                : List.of(new Forest(
                                section.words(),
                                ratios.stream()
                                        .map(line -> new Forest.Line(
                                                line.name(),
                                                line.value(),
                                                line.effect.getEstimate().getStatus(),
                                                line.shown()))
                                        .toList())
                        .ofRatios(
                                "mediation",
                                "Ratio of " + section.words().quantity(),
                                "The vaccine's total effect is its direct effect, had nobody's " + section.marker()
                                        + " reached the assay's limit, times the indirect effect of that marker.",
                                new Frames(section).width()));
    }

    @Override
    public String figureNames() {
        return "mediation";
    }

    @Override
    public List<String> omissions(Wording words) {
        List<String> without = Section.all(words).stream()
                .filter(section ->
                        own(section).skip(1).noneMatch(line -> line.value().hasEstimate()))
                .map(Section::brief)
                .toList();
        return without.isEmpty()
                ? List.of()
                : List.of(
                        words.result().getMediationCount() == 0
                                ? "mediation, which needs a reference arm and the assay's lower limit."
                                : "mediation for " + String.join("; ", without) + ". Each one's section says why.");
    }

    @Override
    public Stream<PointStatus> statuses(AnalysisResult result) {
        return lines(result.getMediationList())
                .flatMap(line -> line.effect.getEstimate().getAllStatusesList().stream());
    }

    @Override
    public String ownMethods(Wording words) {
        return words.result().getMediationCount() == 0
                ? ""
                : "For mediation, the natural direct effect was the ratio to the reference arm of the "
                        + words.quantity()
                        + " that vaccinees would have with the marker under the assay's lower limit, estimated by the srTMLE, "
                        + words.adjustment()
                        + ". The indirect effect was the total over the direct, and the proportion mediated the ratio of its logarithm to the total's, with Fieller's interval. "
                        + ASSUMPTIONS
                        + " No effect was extrapolated to a limit that too few vaccinees were under.";
    }

    private static Sheet csv(Wording words) {
        Columns<Line> columns = CsvKeys.<Line>ofHeading(words, line -> line.mediation.getHeading())
                .add("estimator", line -> "srtmle")
                .add("effect", line -> line.effect.getEffect())
                .addValue(true, "", Line::value, ValuePart.ESTIMATE, ValuePart.SE, ValuePart.LOWER, ValuePart.UPPER);
        return CsvKeys.withStatuses(columns, line -> line.effect.getEstimate().getAllStatusesList())
                .add("efficacy", line -> line.efficacy(ValuePart.ESTIMATE))
                .add("efficacy_lower", line -> line.efficacy(ValuePart.UPPER))
                .add("efficacy_upper", line -> line.efficacy(ValuePart.LOWER))
                .add("reason", line -> line.effect.getReason())
                .sheet(lines(words.result().getMediationList()).toList());
    }

    private static Stream<Line> lines(List<Mediation> all) {
        return all.stream()
                .flatMap(mediation -> mediation.getEffectsList().stream().map(effect -> new Line(mediation, effect)));
    }

    private static Stream<Line> own(Section section) {
        return lines(section.own(section.words().result().getMediationList(), Mediation::getHeading));
    }
}
