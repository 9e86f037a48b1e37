package org.limen.report.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.report.Block;
import org.limen.report.CsvTable;
import org.limen.report.Section;
import org.limen.report.Target;
import org.limen.report.View;
import org.limen.report.Wording;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.Point;

/** The threshold-response curve, with its contrasts and tests. */
public final class ThresholdView implements View {
    private static final int MOST_LISTED = 10;

    @Override
    public List<CsvTable> tables() {
        return List.of(
                new CsvTable(
                        "results",
                        "One row for each marker, estimator and threshold. Check its status.",
                        words -> new CurveCsv(words).results()),
                new CsvTable(
                        "contrasts", "The comparisons that were asked for.", words -> new CurveCsv(words).contrasts()),
                new CsvTable("tests", "The tests of the risk targets.", words -> new CurveCsv(words).tests()),
                new CsvTable(
                        "markers",
                        "One row for each marker and estimator: the flat-curve test, and the targets' thresholds.",
                        words -> new CurveCsv(words).markers()));
    }

    @Override
    public List<Block> results(Section section) {
        List<Block> blocks = new ArrayList<>();
        new Findings(section.words(), section.main())
                .absoluteProtection()
                .ifPresent(sentence -> blocks.add(new Block.Sentences(List.of(sentence))));
        for (Curve curve : section.curves()) {
            CurveTables tables = new CurveTables(section.words(), curve);
            blocks.add(new Block.Shown(tables.risks()));
            tables.variants().forEach(table -> blocks.add(new Block.Shown(table)));
            blocks.add(new Block.Sentences(new Findings(section.words(), curve).details()));
            blocks.add(new Block.Folded(
                    "Tests and contrasts at each threshold",
                    Stream.concat(tables.tests().stream(), tables.contrasts(true).stream())
                            .toList(),
                    tables.contrasts(false)));
        }
        return blocks;
    }

    @Override
    public List<Figure> figures(Section section) {
        return new CurveFigures(section.words(), section.curves()).main();
    }

    @Override
    public String figureNames() {
        return "risk|efficacy|ratio|overlap|balance|propensity|marker-\\d+";
    }

    @Override
    public String methods(Wording words) {
        AnalysisOptions options = words.options();
        if (!options.hasGridSize()) {
            return options.getThresholdsCount() > MOST_LISTED
                    ? "There were " + options.getThresholdsCount() + " given thresholds."
                    : "The thresholds were " + words.thresholds(options.getThresholdsList()) + ".";
        }
        boolean ties = words.file().getResult().getCurvesList().stream()
                .flatMap(curve -> curve.getInference().getPointsList().stream())
                .anyMatch(Point::hasJumpAt);
        return "The thresholds were up to " + options.getGridSize() + " weighted quantiles of the marker"
                + (ties ? ", or values on either side of a tie." : ".");
    }

    @Override
    public List<String> headline(Section section) {
        Findings findings = new Findings(section.words(), section.main());
        return Stream.of(
                        Optional.of(findings.headline()),
                        findings.efficacy(),
                        Target.of(section.main()).stream().findFirst().map(findings::crossing))
                .flatMap(Optional::stream)
                .toList();
    }

    @Override
    public List<Figure> diagnosticFigures(Section section) {
        return new Diagnostics(new CurveFigures(section.words(), section.curves())).all();
    }

    @Override
    public List<Captioned> diagnosticTables(Section section) {
        CurveTables tables = new CurveTables(section.words(), section.main());
        return section.main().getEstimator() == Estimator.ESTIMATOR_UNADJUSTED
                ? List.of()
                : List.of(tables.overlap(), tables.learners());
    }

    @Override
    public String heading(Wording words) {
        return "The " + words.quantity() + " with the marker " + words.side() + " a threshold";
    }

    @Override
    public List<Captioned> overviewTables(Wording words) {
        return List.of(new Overview(words).table());
    }
}
