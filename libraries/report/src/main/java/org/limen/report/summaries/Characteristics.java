package org.limen.report.summaries;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Wording;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Decimals;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.v1.Characteristic;
import org.limen.v1.Sample;

/** The table of baseline characteristics. */
final class Characteristics {

    private record Line(Sample sample, Characteristic figure) {}

    /** A set of people, and how to read their figure. */
    private record Among(
            String column, String header, Predicate<Characteristic> has, ToDoubleFunction<Characteristic> value) {
        double of(Characteristic figure) {
            return ValuePart.orNaN(has.test(figure), value.applyAsDouble(figure));
        }
    }

    private Characteristics() {}

    static Sheet csv(Wording words) {
        Columns<Line> columns = new Columns<Line>()
                .addIf(!words.options().getBy().isEmpty(), "group", line -> line.sample.getGroup())
                .add("marker", line -> line.sample.getMarker())
                .add("covariate", line -> line.figure.getCovariate())
                .add("statistic", line -> line.figure.getStatistic())
                .add("level", line -> line.figure.getLevel());
        people(words).forEach(among -> columns.add(among.column, line -> among.of(line.figure)));
        return columns.sheet(words.result().getSamplesList().stream()
                .flatMap(sample -> sample.getCharacteristicsList().stream().map(figure -> new Line(sample, figure)))
                .toList());
    }

    /** A mean and its SD share a line. */
    static Captioned table(Wording words, Sample sample) {
        List<Characteristic> all = sample.getCharacteristicsList();
        Columns<Integer> columns = new Columns<Integer>()
                .add(
                        "covariate",
                        k -> words.label(all.get(k).getCovariate())
                                + switch (all.get(k).getStatistic()) {
                                    case "mean" -> ", mean (SD)";
                                    case "share" -> " = " + all.get(k).getLevel();
                                    case "other" -> ", other levels";
                                    default -> ", blank";
                                });
        people(words).stream()
                .filter(among -> all.stream().anyMatch(among.has))
                .forEach(among -> columns.add(among.header, k -> {
                    double value = among.of(all.get(k));
                    if (!all.get(k).getStatistic().equals("mean")) {
                        return Decimals.percent(0.5).apply(value);
                    }
                    double deviation = k + 1 < all.size() ? among.of(all.get(k + 1)) : Double.NaN;
                    DoubleFunction<String> format = Decimals.plain(
                            3, all.get(Math.min(k + 1, all.size() - 1)).getWeightedSample());
                    return Double.isNaN(value) ? "" : format.apply(value) + " (" + format.apply(deviation) + ")";
                }));
        return new Captioned(
                "Baseline characteristics of the " + Text.count(sample.getRows(), "row") + ", and of the "
                        + Text.count(sample.getRowsWithMarker(), "row") + " with a marker",
                columns.sheet(IntStream.range(0, all.size())
                        .filter(k -> !all.get(k).getStatistic().equals("sd"))
                        .boxed()
                        .toList()));
    }

    private static List<Among> people(Wording words) {
        return Stream.of(
                        new Among("cohort", "cohort", Characteristic::hasCohort, Characteristic::getCohort),
                        new Among("sample", "with a marker", Characteristic::hasSample, Characteristic::getSample),
                        new Among(
                                "weighted_sample",
                                "the same, weighted",
                                Characteristic::hasWeightedSample,
                                Characteristic::getWeightedSample),
                        new Among(
                                "reference",
                                "reference arm",
                                Characteristic::hasReference,
                                Characteristic::getReference))
                .limit(words.options().hasReference() ? 4 : 3)
                .toList();
    }
}
