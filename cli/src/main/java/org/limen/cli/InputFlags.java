package org.limen.cli;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.cli.input.ReadOptions;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Filter;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Roles;
import picocli.CommandLine.Option;

/** The options that say how to read the file. */
final class InputFlags {
    @Option(
            names = "--categorical",
            order = HelpPage.DATA,
            split = ",",
            paramLabel = "COL",
            description = "Columns whose numbers are category codes. Text is categorical anyway.")
    List<String> categorical = new ArrayList<>();

    @Option(
            names = "--event",
            order = HelpPage.DATA,
            paramLabel = "LABEL",
            description = "For an outcome with two labels, the one that means the event.")
    @Nullable
    String event;

    @Option(
            names = "--log10",
            order = HelpPage.DATA,
            description = "Analyse the markers' log10. Give thresholds in the file's units.")
    boolean log10;

    @Option(
            names = "--marker-is-log10",
            order = HelpPage.DATA,
            description = "The markers are log10 values already; show natural units too.")
    boolean alreadyLog10;

    @Option(
            names = "--below-limit",
            order = HelpPage.DATA,
            paramLabel = "RULE",
            description = "What a titer such as <10 becomes: half (5) or limit (10). >2560 becomes 2560.")
    String belowLimit = "refuse";

    @Option(
            names = "--sheet",
            order = HelpPage.DATA,
            paramLabel = "NAME",
            description = "The sheet of an Excel workbook.")
    @Nullable
    String sheet;

    @Option(
            names = "--encoding",
            order = HelpPage.DATA,
            paramLabel = "NAME",
            description = "The text's encoding, such as windows-1250.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--decimal",
            order = HelpPage.DATA,
            paramLabel = "MARK",
            description = "point or comma, where the file leaves it in doubt.")
    String decimal = "auto";

    ReadOptions options(Roles roles, AnalysisOptions analysis) {
        if (log10 && alreadyLog10) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "--log10",
                    "with --marker-is-log10 the logarithm would be taken twice");
        }
        List<String> numeric = new ArrayList<>(roles.getMarkersList());
        numeric.addAll(List.of(roles.getOutcome(), roles.getTime(), roles.getWeight()));
        List<String> columns = Stream.of(
                        numeric,
                        roles.getCovariatesList(),
                        List.of(
                                roles.getCluster(),
                                roles.getFold(),
                                analysis.getBy(),
                                analysis.getReference().getColumn()),
                        analysis.getSamplingStrataList(),
                        analysis.getWhereList().stream().map(Filter::getColumn).toList())
                .flatMap(List::stream)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        for (String name : categorical) {
            if (!columns.contains(name) || numeric.contains(name)) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "--categorical",
                        Text.quote(name) + " is not a covariate, or a column that groups or filters rows");
            }
        }
        // Ids are text even when they look like numbers: long ones would lose digits and merge.
        Set<String> labelled = new HashSet<>(categorical);
        if (!roles.getCovariatesList().contains(roles.getCluster()) && !numeric.contains(roles.getCluster())) {
            labelled.add(roles.getCluster());
        }
        return new ReadOptions(
                columns,
                Set.copyOf(roles.getMarkersList()),
                roles.getOutcome(),
                Set.copyOf(numeric),
                labelled,
                event,
                sheet,
                encoding,
                Flags.plainChoice("--decimal", decimal, ReadOptions.Decimal.class),
                Flags.plainChoice("--below-limit", belowLimit, ReadOptions.BelowLimit.class),
                log10);
    }

    /** Puts the options' marker values on the scale of the analysis. */
    void rescale(AnalysisOptions.Builder options) {
        if (!log10) {
            return;
        }
        List<Double> thresholds =
                options.getThresholdsList().stream().map(InputFlags::logarithm).toList();
        options.clearThresholds().addAllThresholds(thresholds);
        InferenceOptions.Builder inference = options.getInferenceBuilder();
        List<Double> between = inference.getInterpolateAtList().stream()
                .map(InputFlags::logarithm)
                .toList();
        inference.clearInterpolateAt().addAllInterpolateAt(between);
        if (options.hasVersusThreshold()) {
            options.setVersusThreshold(logarithm(options.getVersusThreshold()));
        }
        if (inference.hasTestRange()) {
            inference
                    .getTestRangeBuilder()
                    .setLow(logarithm(inference.getTestRange().getLow()))
                    .setHigh(logarithm(inference.getTestRange().getHigh()));
        }
    }

    private static double logarithm(double threshold) {
        if (!(threshold > 0)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "--log10",
                    "thresholds are in the file's units and must be positive, but one is " + Text.number(threshold));
        }
        return Math.log10(threshold);
    }
}
