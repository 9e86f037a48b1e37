package org.limen.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.files.ReadOptions;
import org.limen.files.ReadOptions.Use;
import org.limen.support.Filters;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Cut;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Roles;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to read the file. */
final class InputFlags {
    @Option(
            names = "--categorical",
            order = HelpPage.DATA,
            split = ",",
            paramLabel = "COL",
            description =
                    "Columns whose numbers are category codes, or that have 101 to 300 labels. Text is categorical anyway.")
    List<String> categorical = new ArrayList<>();

    @Option(
            names = "--event",
            order = HelpPage.DATA,
            paramLabel = "LABEL",
            description = "For an outcome with two labels, the one that means the event.")
    @Nullable
    String event;

    @Option(
            names = "--competing",
            order = HelpPage.DATA,
            split = ",",
            paramLabel = "LABEL",
            description = "With --time, the outcome's labels of competing events. Any other label is censoring.")
    List<String> competing = new ArrayList<>();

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
            names = "--lower-limit",
            order = HelpPage.DATA,
            paramLabel = "[COL=]V",
            description = "The assay's limit that BLQ or <LLOQ stands for.")
    List<String> lowerLimit = new ArrayList<>();

    @Option(
            names = "--upper-limit",
            order = HelpPage.DATA,
            paramLabel = "[COL=]V",
            description = "The assay's limit that >ULOQ stands for.")
    List<String> upperLimit = new ArrayList<>();

    @Option(
            names = "--id",
            order = HelpPage.DATA,
            paramLabel = "COL",
            description = "Who a row is, so that nobody is counted twice (default: USUBJID or SUBJID), or none.")
    @Nullable
    String id;

    @Mixin
    NotationFlags notation = new NotationFlags();

    ReadOptions options(Roles roles, AnalysisOptions analysis) {
        if (log10 && alreadyLog10) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "--log10",
                    "with --marker-is-log10 the logarithm would be taken twice");
        }
        if (event != null && roles.getOutcome().isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS, "--event", "with --censor the event is always 0");
        }
        if (!competing.isEmpty() && roles.getTime().isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS, "--competing", "it needs --time and --horizon");
        }
        List<Condition> where = analysis.getWhereList().stream()
                .map(filter -> Filters.read(filter, "--where"))
                .toList();
        Map<String, Use> uses = uses(roles, analysis);
        for (String name : categorical) {
            if (uses.containsKey(name)
                    ? uses.get(name).compareTo(Use.COVARIATE) < 0
                    : where.stream().noneMatch(filter -> filter.column().equals(name))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "--categorical",
                        Text.quote(name) + " is not a covariate, or a column that groups or filters rows");
            }
            uses.computeIfPresent(name, (key, use) -> Use.CATEGORY);
        }
        return new ReadOptions(
                uses,
                where,
                "none".equals(id) ? "" : id,
                event,
                competing,
                roles.getObserved(),
                analysis.getInference().hasOutcomeRange(),
                !roles.getWeight().isEmpty() || roles.getMarkerWeightsCount() > 0,
                !roles.getTime().isEmpty() && analysis.getSamplingStrataList().contains(roles.getOutcome()),
                notation.notation(),
                new ReadOptions.Assay(
                        Flags.plainChoice("--below-limit", belowLimit, ReadOptions.BelowLimit.class),
                        ReadOptions.ByColumn.parse("--lower-limit", lowerLimit),
                        ReadOptions.ByColumn.parse("--upper-limit", upperLimit),
                        log10,
                        alreadyLog10));
    }

    /** Among several kinds of event, the outcome goes by the name of its own. */
    Map<String, String> labels(Roles roles) {
        Map<String, String> all = new LinkedHashMap<>();
        if (event != null && !competing.isEmpty()) {
            all.put(
                    roles.getOutcome(),
                    Condition.number(event).isPresent() ? roles.getOutcome() + " = " + event : event);
        }
        return all;
    }

    /** A column with several parts is read for the first of them. */
    private static Map<String, Use> uses(Roles roles, AnalysisOptions analysis) {
        Map<String, Use> uses = new LinkedHashMap<>();
        BiConsumer<Use, List<String>> assign = (use, names) -> names.forEach(name -> uses.putIfAbsent(name, use));
        List<String> groups = List.of(analysis.getBy(), analysis.getReference().getColumn());
        assign.accept(Use.MARKER, roles.getMarkersList());
        assign.accept(Use.OUTCOME, List.of(roles.getOutcome()));
        assign.accept(Use.FLAG, List.of(roles.getObserved()));
        assign.accept(Use.TIME, List.of(roles.getTime()));
        assign.accept(Use.CENSOR, List.of(roles.getCensor()));
        assign.accept(Use.WEIGHT, List.of(roles.getWeight()));
        assign.accept(Use.WEIGHT, roles.getMarkerWeightsList());
        assign.accept(
                Use.NUMBER, analysis.getCutsList().stream().map(Cut::getColumn).toList());
        if (Filters.read(analysis.getReference(), "--reference").comparison().isOrder()) {
            assign.accept(Use.NUMBER, List.of(analysis.getReference().getColumn()));
        }
        for (String name : roles.getCovariatesList()) {
            boolean sorts = groups.contains(name)
                    || analysis.getSamplingStrataList().contains(name)
                    || name.equals(roles.getCluster());
            uses.putIfAbsent(name, sorts ? Use.SORTING_COVARIATE : Use.COVARIATE);
        }
        assign.accept(Use.GROUP, groups);
        assign.accept(Use.ID, List.of(roles.getCluster()));
        assign.accept(Use.LABEL, List.of(roles.getFold()));
        assign.accept(Use.LABEL, analysis.getSamplingStrataList());
        uses.remove("");
        return uses;
    }

    /** Puts the options' marker values on the scale of the analysis. */
    void rescale(AnalysisOptions.Builder options) {
        if (!log10) {
            return;
        }
        List<Double> thresholds =
                options.getThresholdsList().stream().map(InputFlags::logarithm).toList();
        options.clearThresholds().addAllThresholds(thresholds);
        List<Double> edges =
                options.getBinEdgesList().stream().map(InputFlags::logarithm).toList();
        options.clearBinEdges().addAllBinEdges(edges);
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
