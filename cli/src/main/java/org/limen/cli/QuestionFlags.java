package org.limen.cli;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.runner.RowTests;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.ContrastKind;
import org.limen.v1.Direction;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Monotone;
import org.limen.v1.ReferenceWeights;
import org.limen.v1.Roles;
import picocli.CommandLine.Option;

/** The options that name the columns and the questions of an analysis. */
final class QuestionFlags {
    @Option(
            names = "--marker",
            order = HelpPage.DATA,
            split = ",",
            paramLabel = "COL",
            description = "The markers. A blank means not sampled.")
    List<String> markers = new ArrayList<>();

    @Option(
            names = "--outcome",
            order = HelpPage.DATA,
            paramLabel = "COL",
            description = "The outcome; a blank means missing. With --time, the event flag.")
    String outcome = "";

    @Option(
            names = "--covariates",
            order = HelpPage.DATA,
            split = ",",
            paramLabel = "COL",
            description = "Baseline covariates to adjust for.")
    List<String> covariates = new ArrayList<>();

    @Option(
            names = "--time",
            order = HelpPage.DATA,
            paramLabel = "COL",
            description = "Follow-up time; needs --horizon.")
    String time = "";

    @Option(
            names = "--censor",
            order = HelpPage.DATA,
            paramLabel = "COL",
            description = "With --time, in place of --outcome: 0 for the event, 1 or more for censoring (CNSR).")
    String censor = "";

    @Option(
            names = "--observed",
            order = HelpPage.DATA,
            paramLabel = "COL",
            description = "Whether the outcome was observed; where not, its cell is ignored.")
    String observed = "";

    @Option(
            names = "--weights",
            order = HelpPage.SAMPLING,
            paramLabel = "COL",
            description =
                    "Sampling weights, used as given, and checked: one column, or one for each marker. Default: estimated.")
    String weights = "";

    @Option(
            names = "--sampling-strata",
            order = HelpPage.SAMPLING,
            split = ",",
            paramLabel = "COL",
            description = "With the outcome, the strata in which markers were sampled.")
    List<String> strata = new ArrayList<>();

    @Option(
            names = "--phase-two-covariates",
            order = HelpPage.SAMPLING,
            split = ",",
            paramLabel = "COL",
            description = "Covariates measured on a subsample. A row that lacks one counts as not sampled.")
    List<String> phaseTwo = new ArrayList<>();

    @Option(
            names = "--calibrate-weights",
            order = HelpPage.SAMPLING,
            description = "Rescale --weights to each stratum's size in the cohort.")
    boolean calibrate;

    @Option(
            names = "--reference-weights",
            order = HelpPage.SAMPLING,
            paramLabel = "WAY",
            description = "apply or ignore --weights in the reference arm (default: told from its rows).")
    @Nullable
    String referenceWeights;

    @Option(
            names = "--cluster",
            order = HelpPage.DATA,
            paramLabel = "COL",
            description = "Rows that share a value are dependent.")
    String cluster = "";

    @Option(
            names = "--fold-column",
            order = HelpPage.FITTING,
            paramLabel = "COL",
            description = "Your own cross-fitting folds.")
    String folds = "";

    @Option(
            names = "--where",
            order = HelpPage.DATA,
            paramLabel = "TEST",
            description =
                    "Use only these rows: COL=V, or !=, <, <=, >, >=, or 'COL in A,B'. Repeat it to require several.")
    List<String> where = new ArrayList<>();

    @Option(
            names = "--by",
            order = HelpPage.DATA,
            paramLabel = "COL",
            description = "Analyse each of its values apart.")
    String by = "";

    @Option(
            names = "--cut",
            order = HelpPage.DATA,
            paramLabel = "COL=EDGES",
            description = "Cut the column of --by or --sampling-strata into ranges, as age=50,65.")
    List<String> cuts = new ArrayList<>();

    @Option(
            names = "--reference",
            order = HelpPage.DATA,
            paramLabel = "COL=VALUE",
            description = "The placebo arm, for efficacy by threshold.")
    @Nullable
    String reference;

    @Option(
            names = "--grid",
            order = HelpPage.QUESTION,
            paramLabel = "N",
            description = "Use this many quantiles of the marker as thresholds (default 20).")
    @Nullable
    Integer grid;

    @Option(
            names = "--bins",
            order = HelpPage.QUESTION,
            paramLabel = "N",
            description = "Add the risk within this many bins of equal weight; 3 gives tertiles.")
    @Nullable
    Integer bins;

    @Option(
            names = "--direction",
            order = HelpPage.QUESTION,
            paramLabel = "SIDE",
            description = "above (default; marker at least v) or below (at most v).")
    @Nullable
    String direction;

    @Option(
            names = "--outcome-range",
            order = HelpPage.DATA,
            split = ",",
            paramLabel = "LOW,HIGH",
            hideParamSyntax = true,
            description = "The bounds of a continuous outcome.")
    List<Double> outcomeRange = new ArrayList<>();

    @Option(
            names = "--monotone",
            order = HelpPage.QUESTION,
            paramLabel = "WAY",
            description = "Add a decreasing or increasing version of the curve.")
    @Nullable
    String monotone;

    @Option(
            names = "--efficacy-target",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "X",
            description = "With --reference, find the threshold at which efficacy reaches each level, such as 0.9.")
    List<Double> efficacyTargets = new ArrayList<>();

    @Option(
            names = "--at",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "V",
            description = "Interpolate the curve at these values.")
    List<Double> at = new ArrayList<>();

    @Option(
            names = "--contrast",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "KIND",
            description = "Compare with overall risk, or between estimators or groups.")
    List<String> contrasts = new ArrayList<>();

    @Option(
            names = "--common-population",
            order = HelpPage.QUESTION,
            description = "Average every --by group, and each arm, over the covariates of all, not over its own.")
    boolean commonPopulation;

    @Option(
            names = "--versus-threshold",
            order = HelpPage.QUESTION,
            paramLabel = "V",
            description = "Compare every threshold with this one.")
    @Nullable
    Double versus;

    @Option(
            names = "--bootstrap",
            order = HelpPage.QUESTION,
            paramLabel = "B",
            description = "Add Donovan's bootstrap of the unadjusted estimator.")
    @Nullable
    Integer bootstrap;

    Roles roles() {
        if (markers.isEmpty() || (outcome.isEmpty() && censor.isEmpty())) {
            throw InvalidInput.of(
                    InvalidInput.Reason.MISSING_FIELD,
                    "Missing required option: "
                            + (markers.isEmpty() ? "'--marker=COL'" : "'--outcome=COL', or '--censor=COL' with --time")
                            + "; see 'limen analyze --help'");
        }
        boolean several = markers.size() > 1 && weights.contains(",");
        return Roles.newBuilder()
                .addAllMarkers(names(markers))
                .setOutcome(outcome.equals(censor) ? "" : outcome)
                .setCensor(censor)
                .setObserved(observed)
                .addAllCovariates(names(covariates))
                .setTime(time)
                .setWeight(several ? "" : weights)
                .addAllMarkerWeights(several ? Splitter.on(',').trimResults().split(weights) : List.of())
                .setCluster(cluster)
                .setFold(folds)
                .build();
    }

    void applyTo(AnalysisOptions.Builder options) {
        options.addAllSamplingStrata(names(strata))
                .addAllPhaseTwoCovariates(names(phaseTwo))
                .setReferenceWeights(Flags.choice("--reference-weights", referenceWeights, ReferenceWeights.class))
                .setBy(by)
                .addAllEfficacyTargets(efficacyTargets)
                .addAllCuts(cuts.stream().map(RowTests::cut).toList())
                .addAllWhere(where.stream()
                        .map(text -> RowTests.filter("--where", text))
                        .toList())
                .addAllContrasts(contrasts.stream()
                        .map(kind -> Flags.choice("--contrast", kind, ContrastKind.class))
                        .toList());
        Flags.ifGiven(reference, text -> options.setReference(RowTests.filter("--reference", text)));
        if (commonPopulation) {
            options.setCommonPopulation(true);
        }
        if (calibrate) {
            options.setCalibrateWeights(true);
        }
        Flags.ifGiven(versus, options::setVersusThreshold);
        Flags.count("--bins", bins, options::setBins);
        Flags.count("--grid", grid, options::setGridSize);
        Flags.count("--bootstrap", bootstrap, options::setBootstrapReplicates);
        InferenceOptions.Builder inference = options.getInferenceBuilder()
                .addAllInterpolateAt(at)
                .setDirection(Flags.choice("--direction", direction, Direction.class))
                .setMonotone(Flags.choice("--monotone", monotone, Monotone.class));
        Flags.range("--outcome-range", outcomeRange, inference::setOutcomeRange);
    }

    private static List<String> names(List<String> given) {
        return given.stream().map(String::strip).toList();
    }
}
