package org.limen.files;

import com.google.common.base.Splitter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.table.Condition;
import org.limen.files.format.Header;
import org.limen.files.format.Request;
import org.limen.v1.BelowLimit;
import org.limen.v1.DateOrder;
import org.limen.v1.DecimalMark;

/**
 * What to read and how.
 *
 * @param columns the names wanted, as the user wrote them, each with the part that it plays
 * @param id the column that names a person; null to look for it, and empty for none
 *
 */
public record ReadOptions(
        Map<String, Use> columns,
        List<Condition> where,
        @Nullable String id,
        Response response,
        Design design,
        Notation notation,
        Assay assay) {

    /** Every column whose cells are needed. */
    List<String> names() {
        return Stream.of(
                        columns.keySet().stream(),
                        where.stream().map(Condition::column),
                        response.startColumn().stream())
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    /** The columns that have codes or limits of their own. */
    List<String> namesInNotation() {
        return Stream.of(
                        notation.missing().columns(),
                        notation.blankIsNo().stream(),
                        assay.lowerLimit().columns(),
                        assay.upperLimit().columns())
                .flatMap(names -> names)
                .toList();
    }

    boolean keepsSpelling(String name) {
        return columns.getOrDefault(name, Use.NUMBER).keepsSpelling()
                || where.stream()
                        .anyMatch(filter -> filter.column().equals(name)
                                && !filter.comparison().isOrder());
    }

    /** The columns that play a part. */
    List<String> named(Use use) {
        return columns.keySet().stream()
                .filter(name -> columns.get(name) == use)
                .toList();
    }

    /** How a column's cells are taken. */
    public enum Use {
        MARKER,
        OUTCOME,
        /** Yes or no in every row. */
        FLAG,
        /** A quantity, such as a time. */
        NUMBER,
        /** The time of follow-up. */
        TIME,
        /** 0 for the event, and otherwise a reason for censoring. */
        CENSOR,
        WEIGHT,
        /** Numbers or text, throughout. */
        COVARIATE,
        /** A covariate that also sorts rows. */
        SORTING_COVARIATE,
        /** Labels, whatever they look like. */
        CATEGORY,
        /** Labels that split the analysis, so that none may be blank. */
        GROUP,
        /** Labels that pick or sort rows. */
        LABEL,
        ID;

        boolean keepsSpelling() {
            return compareTo(SORTING_COVARIATE) >= 0;
        }
    }

    /**
     * How the outcome is written.
     *
     * @param event its label for an event
     * @param competing its labels for competing events
     * @param observed the column that says where its cell counts; empty for none
     * @param bounded whether it is declared to be a score
     * @param isStratum whether it has a time, and the sampling strata name it
     * @param start the column from which follow-up is counted; empty for none
     */
    public record Response(
            @Nullable String event,
            List<String> competing,
            String observed,
            boolean bounded,
            boolean isStratum,
            String start) {
        Optional<String> startColumn() {
            return Optional.of(start).filter(name -> !name.isEmpty());
        }
    }

    /**
     * What the analysis does with the rows.
     *
     * @param cluster empty for none, as is {@code by}
     * @param weighted whether weights are given
     */
    public record Design(List<String> covariates, String cluster, String by, boolean weighted) {}

    /** How the file is written. */
    public record Notation(
            @Nullable String sheet,
            @Nullable Charset encoding,
            DecimalMark decimal,
            DateOrder dateOrder,
            ByColumn missing,
            List<String> blankIsNo) {
        Request request(List<String> columns) {
            return new Request(columns, sheet, encoding, missing::of, false);
        }
    }

    /** How the markers are written: {@code log10} asks for logarithms, and {@code isLog10} says that they are. */
    public record Assay(
            BelowLimit belowLimit, ByColumn lowerLimit, ByColumn upperLimit, boolean log10, boolean isLog10) {}

    /** Values of an option that may be given for every column or for one. An empty name stands for every column. */
    public record ByColumn(String field, List<Map.Entry<String, String>> entries) {
        /** From words of the form {@code [COL=]VALUE[,VALUE]}. */
        public static ByColumn parse(String field, List<String> words) {
            List<Map.Entry<String, String>> entries = new ArrayList<>();
            for (String word : words) {
                Optional<Map.Entry<String, String>> quoted = QuotedNames.leading(word)
                        .filter(parts -> parts.getValue().startsWith("="));
                String column = quoted.map(Map.Entry::getKey).orElse("");
                for (String part : Splitter.on(',')
                        .trimResults()
                        .split(quoted.map(parts -> parts.getValue().substring(1))
                                .orElse(word))) {
                    int equals = part.lastIndexOf('=');
                    column = equals > 0 ? part.substring(0, equals).strip() : column;
                    entries.add(Map.entry(
                            column, equals > 0 ? part.substring(equals + 1).strip() : part));
                }
            }
            return new ByColumn(field, entries);
        }

        /** The column's own values, and then those for every column. */
        List<String> of(String column) {
            return entries.stream()
                    .filter(entry -> entry.getKey().isEmpty() || Header.isSameName(entry.getKey(), column))
                    .sorted(Comparator.comparing(entry -> entry.getKey().isEmpty()))
                    .map(Map.Entry::getValue)
                    .toList();
        }

        Stream<String> columns() {
            return entries.stream().map(Map.Entry::getKey).filter(name -> !name.isEmpty());
        }
    }
}
