package org.limen.report;

import java.util.List;
import java.util.function.Function;
import org.limen.report.bins.BinsView;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.threshold.ThresholdView;

/**
 * How one estimand's results are shown. Text, CSV files and the page are all rendered from {@link #all()}, so a new estimand
 * adds one view there.
 */
public interface View {
    /** In the order in which they are shown. */
    static List<View> all() {
        return List.of(new ThresholdView(), new BinsView());
    }

    /** Its tables for programs. */
    List<CsvTable> tables();

    /** Its tables and sentences for people; none if it was not asked for. */
    List<Block> results(Section section);

    /** Its main figures. */
    List<Figure> figures(Section section);

    /** A regular expression for the names of all its figures, by which an earlier run's files are recognized. */
    String figureNames();

    /** Its sentences in the methods paragraph; empty if it was not asked for. */
    String methods(Wording words);

    /** The sentences that open a section of the page. */
    default List<String> headline(Section section) {
        return List.of();
    }

    /** Small figures that show whether its results can be believed. */
    default List<Figure> diagnosticFigures(Section section) {
        return List.of();
    }

    /** Tables for the same purpose. */
    default List<Captioned> diagnosticTables(Section section) {
        return List.of();
    }

    /** One part of every view, in their order. */
    static <T> List<T> all(Function<View, List<T>> part) {
        return all().stream().flatMap(view -> part.apply(view).stream()).toList();
    }
}
