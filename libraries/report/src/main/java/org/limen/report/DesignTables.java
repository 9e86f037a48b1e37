package org.limen.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Sheet;
import org.limen.support.Enums;
import org.limen.v1.CheckBasis;
import org.limen.v1.CheckedFigure;
import org.limen.v1.Sample;
import org.limen.v1.SamplingDesign;
import org.limen.v1.SamplingStratum;
import org.limen.v1.WeightSource;

/** A sample's design and its self-check, for people. A result from release 0.1.0 has neither. */
public record DesignTables(Wording words, Sample sample) {
    public List<Captioned> tables() {
        SamplingDesign design = sample.getDesign();
        List<Captioned> tables = new ArrayList<>();
        if (sample.hasDesign() && design.getWeightSource() != WeightSource.WEIGHT_SOURCE_NONE) {
            tables.add(strata(design));
        }
        if (design.getRisksCount() > 0) {
            tables.add(check(design));
        }
        return tables;
    }

    /** Says so where the check could not be made, and gives the cause of each status that concerns the cohort. */
    public List<String> sentences() {
        SamplingDesign design = sample.getDesign();
        List<String> sentences = new ArrayList<>();
        if (design.getWeightSource() == WeightSource.WEIGHT_SOURCE_NONE) {
            sentences.add(
                    "Every row has a marker and stands for itself, so the sampling check could not be made. If cases were oversampled into this file, give weights or the whole cohort.");
        } else if (sample.hasDesign() && design.getCheckBasis() != CheckBasis.CHECK_BASIS_COHORT) {
            sentences.add(
                    "The rows analysed are only the sampled ones, so the check against the cohort could not be made.");
        }
        sample.getDoubtsList()
                .forEach(doubt -> sentences.add(Enums.shortName(doubt.getStatus()) + ": " + doubt.getMessage()));
        return sentences;
    }

    private static Captioned strata(SamplingDesign design) {
        String source = switch (design.getWeightSource()) {
            case WEIGHT_SOURCE_GIVEN -> "weights as given";
            case WEIGHT_SOURCE_CALIBRATED -> "given weights, calibrated to each stratum";
            case WEIGHT_SOURCE_LEARNED -> "weights learned, and calibrated to each stratum";
            default -> "weights from each stratum's sampled share";
        };
        Function<SamplingStratum, String> range = stratum -> stratum.getMaxWeight() <= 1.001 * stratum.getMinWeight()
                ? ""
                : Sheet.shown(stratum.getMinWeight()) + " to " + Sheet.shown(stratum.getMaxWeight());
        return new Captioned(
                "Sampling design: " + source,
                new Columns<SamplingStratum>()
                        .add("stratum", SamplingStratum::getLabel)
                        .add("rows", SamplingStratum::getRows)
                        .add("sampled", SamplingStratum::getSampled)
                        .add("weight", stratum -> stratum.getSampled() == 0 ? Double.NaN : stratum.getWeight())
                        .addIf(
                                design.getStrataList().stream().map(range).anyMatch(text -> !text.isEmpty()),
                                "range",
                                range::apply)
                        .sheet(design.getStrataList()));
    }

    private Captioned check(SamplingDesign design) {
        Sheet sheet = Sheet.withHeaders("figure", "all rows", "weighted sample", "SE of difference", "agree");
        BiConsumer<CheckedFigure, DoubleFunction<String>> add = (figure, format) -> sheet.add(
                figure.getName(),
                format.apply(figure.getCohort()),
                format.apply(figure.getSample()),
                // Where the strata fix a figure, its error is only rounding.
                format.apply(
                        figure.getStandardError() < 1e-9 * Math.abs(figure.getCohort())
                                ? 0
                                : figure.getStandardError()),
                figure.getMismatch() ? "NO" : "yes");
        design.getRisksList().forEach(figure -> add.accept(figure, words::risk));
        design.getCovariatesList().forEach(figure -> add.accept(figure, Sheet::shown));
        return new Captioned(
                "Self-check: the weighted sample against "
                        + (design.getCheckBasis() == CheckBasis.CHECK_BASIS_COHORT
                                ? "the whole cohort"
                                : "all the rows, weighted"),
                sheet);
    }
}
