package org.limen.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.table.Columns;
import org.limen.report.table.ValuePart;
import org.limen.support.Enums;
import org.limen.v1.Detail;
import org.limen.v1.DetailKind;

/**
 * An analysis's details as tables with one value a line, in an order that does not depend on how they arrived.
 *
 * @param fileRow takes a row of the table to its row in the file, both from 0
 */
public record DetailFiles(List<Detail> pieces, IntUnaryOperator fileRow) {
    private static final Comparator<Detail> ORDER = Comparator.comparing(Detail::getMarker)
            .thenComparing(Detail::getGroup)
            .thenComparingInt(Detail::getSplit)
            .thenComparing(Detail::getNuisance)
            .thenComparing(Detail::getEstimator)
            .thenComparingDouble(Detail::getTime)
            .thenComparing(Detail::getBin)
            .thenComparingDouble(Detail::getThreshold)
            .thenComparingInt(piece -> piece.getRows(0));

    private record Line(Detail piece, int position) {
        double value() {
            return piece.getValues(position);
        }
    }

    /** By file name. */
    public Map<String, Content> files() {
        Map<String, Content> files = new LinkedHashMap<>();
        files.put(
                "folds.csv",
                table(DetailKind.DETAIL_KIND_FOLDS, ofRows(cohort()).add("fold", line -> line.value() + 1)));
        files.put(
                "weights.csv",
                table(DetailKind.DETAIL_KIND_WEIGHTS, ofRows(cohort()).add("weight", Line::value)));
        files.put(
                "nuisances.csv",
                table(
                        DetailKind.DETAIL_KIND_NUISANCE,
                        ofRows(estimate("time")
                                        .add(
                                                "nuisance",
                                                line -> Enums.word(line.piece().getNuisance())))
                                .add("prediction", Line::value)));
        files.put(
                "influence.csv",
                table(
                        DetailKind.DETAIL_KIND_INFLUENCE,
                        ofRows(estimate("horizon")).add("influence", Line::value)));
        Map<Detail, List<Detail>> curves =
                sorted(DetailKind.DETAIL_KIND_COVARIANCE).collect(Collectors.groupingBy(DetailFiles::curve));
        files.put(
                "covariance.csv",
                table(
                        DetailKind.DETAIL_KIND_COVARIANCE,
                        estimate("horizon")
                                .add(
                                        "other_threshold",
                                        line -> threshold(curves.getOrDefault(curve(line.piece()), List.of())
                                                .get(line.position())))
                                .add("covariance", Line::value)));
        return files;
    }

    private static Columns<Line> cohort() {
        return new Columns<Line>()
                .add("group", line -> line.piece().getGroup())
                .add("marker", line -> line.piece().getMarker());
    }

    private static Columns<Line> estimate(String time) {
        return cohort().add(
                        "estimator",
                        line -> line.piece().getEstimatorValue() == 0
                                ? ""
                                : Enums.word(line.piece().getEstimator()))
                .add(
                        time,
                        line -> ValuePart.orNaN(
                                line.piece().hasTime(), line.piece().getTime()))
                .add("threshold", line -> threshold(line.piece()))
                .add("bin", line -> line.piece().getBin() ? "TRUE" : "FALSE");
    }

    private Columns<Line> ofRows(Columns<Line> keys) {
        return keys.add("split", line -> line.piece().getSplit() + 1.0)
                .add("row", line -> fileRow.applyAsInt(line.piece().getRows(line.position())) + 1.0);
    }

    private Content table(DetailKind kind, Columns<Line> columns) {
        return out -> columns.writeCsv(
                sorted(kind)
                        .flatMap(piece -> IntStream.range(0, piece.getValuesCount())
                                .mapToObj(position -> new Line(piece, position))),
                out);
    }

    private Stream<Detail> sorted(DetailKind kind) {
        return pieces.stream().filter(piece -> piece.getKind() == kind).sorted(ORDER);
    }

    private static Detail curve(Detail piece) {
        return piece.toBuilder().clearThreshold().clearRows().clearValues().build();
    }

    private static double threshold(Detail piece) {
        return ValuePart.orNaN(piece.hasThreshold(), piece.getThreshold());
    }
}
