package org.limen.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limen.report.bins.BinsView;
import org.limen.report.bounds.BoundsView;
import org.limen.report.bridge.BridgeView;
import org.limen.report.figure.Figure;
import org.limen.report.mediation.MediationView;
import org.limen.report.ratios.RatiosView;
import org.limen.report.riskat.RiskAtView;
import org.limen.report.shifts.ShiftsView;
import org.limen.report.summaries.SummariesView;
import org.limen.report.table.Captioned;
import org.limen.report.threshold.ThresholdView;
import org.limen.v1.AnalysisResult;
import org.limen.v1.PointStatus;

/**
 * How one estimand's results are shown. Text, CSV files and the page are all rendered from {@link #all()}, so a new estimand
 * adds one view there.
 */
public interface View {
    /** In the order of their tables, which the packages' results keep. */
    static List<View> all() {
        return List.of(
                new ThresholdView(),
                new BinsView(),
                new SummariesView(),
                new RatiosView(),
                new RiskAtView(),
                new BoundsView(),
                new MediationView(),
                new ShiftsView(),
                new BridgeView());
    }

    /** As a paper has them: the descriptions and the models, then the threshold curve with its bins, and last what is supposed. */
    static List<View> inReadingOrder() {
        List<View> views = new ArrayList<>(all());
        Collections.rotate(views.subList(0, 5), -2);
        return views;
    }

    /** What heads its part of a section that has several; empty if it is not in the result, or continues the view before it. */
    String heading(Wording words);

    /** Its tables for programs. */
    List<CsvTable> tables();

    /** Its tables and sentences for people; none if it was not asked for. */
    List<Block> results(Section section);

    /** Its main figures. */
    List<Figure> figures(Section section);

    /** A regular expression for the names of all its figures, by which an earlier run's files are recognized. */
    String figureNames();

    /** Its sentences in the threshold curve's paragraph of methods; empty if it was not asked for. */
    default String methods(Wording words) {
        return "";
    }

    /** A paragraph of methods for an analysis that is not a threshold's; empty if it was not asked for. */
    default String ownMethods(Wording words) {
        return "";
    }

    /** Its table of every section, for the top of the report. */
    default List<Captioned> overviewTables(Wording words) {
        return List.of();
    }

    /** Its figures of every section, likewise. */
    default List<Figure> overviewFigures(Wording words) {
        return List.of();
    }

    /** What a correlates paper would have of it, but this result lacks, each with the reason. */
    default List<String> omissions(Wording words) {
        return List.of();
    }

    /** Every status that it shows, beside those of the threshold curves. */
    default Stream<PointStatus> statuses(AnalysisResult result) {
        return Stream.empty();
    }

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

    /** The same in reading order. */
    static <T> List<T> read(Function<View, List<T>> part) {
        return inReadingOrder().stream()
                .flatMap(view -> part.apply(view).stream())
                .toList();
    }
}
