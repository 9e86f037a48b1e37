package org.limen.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.random.Seeds;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.BandMethod;
import org.limen.v1.Estimator;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Sampling;
import org.limen.v1.SamplingModel;
import org.limen.v1.Scale;
import org.limen.v1.Strategy;
import org.limen.v1.Variance;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that an analysis and a simulation study share. */
final class MethodFlags {
    @Option(
            names = "--thresholds",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "V",
            description = "The thresholds.")
    List<Double> thresholds = new ArrayList<>();

    @Option(
            names = "--bin-edges",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "V",
            description = "Add the risk within the bins of the marker that these values divide.")
    List<Double> binEdges = new ArrayList<>();

    @Option(
            names = "--estimator",
            order = HelpPage.FITTING,
            split = ",",
            paramLabel = "NAME",
            description = "srtmle, bintmle, unadjusted (default: srtmle,unadjusted).")
    List<String> estimators = new ArrayList<>();

    @Option(
            names = "--folds",
            order = HelpPage.FITTING,
            paramLabel = "K",
            description = "Cross-fitting folds (default 5; 1 for none).")
    @Nullable
    Integer folds;

    @Option(
            names = "--repeats",
            order = HelpPage.FITTING,
            paramLabel = "R",
            description = "Cross-fit on this many different splits (default 1).")
    @Nullable
    Integer repeats;

    @Option(
            names = "--strategy",
            order = HelpPage.FITTING,
            paramLabel = "NAME",
            description =
                    "per-threshold, interpolated (the default for the ensemble at over 8 thresholds), pooled or hazard.")
    @Nullable
    String strategy;

    @Option(
            names = "--truncate",
            order = HelpPage.FITTING,
            paramLabel = "X",
            description = "The floor on g_v and G (default 5 / (sqrt(n) ln n)).")
    @Nullable
    Double truncate;

    @Option(
            names = "--sampling",
            order = HelpPage.SAMPLING,
            paramLabel = "NAME",
            description = "efficient (default) or ipw (default with --weights).")
    @Nullable
    String sampling;

    @Option(
            names = "--sampling-model",
            order = HelpPage.SAMPLING,
            paramLabel = "NAME",
            description = "Estimate sampling probabilities by strata, or have them learned.")
    @Nullable
    String samplingModel;

    @Option(
            names = "--horizon",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "T",
            description = "Count risk up to these times.")
    List<Double> horizons = new ArrayList<>();

    @Option(
            names = "--time-intervals",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "About how many intervals the hazards use (default 10).")
    @Nullable
    Integer timeIntervals;

    @Option(
            names = "--level",
            order = HelpPage.QUESTION,
            paramLabel = "X",
            description = "The confidence level (default 0.95).")
    @Nullable
    Double level;

    @Option(
            names = "--scale",
            order = HelpPage.QUESTION,
            paramLabel = "NAME",
            description = "logit (default) or linear.")
    @Nullable
    String scale;

    @Option(
            names = "--band",
            order = HelpPage.QUESTION,
            paramLabel = "NAME",
            description = "gaussian (default) or multiplier.")
    @Nullable
    String band;

    @Option(
            names = "--variance",
            order = HelpPage.QUESTION,
            paramLabel = "NAME",
            description = "robust (default), or influence for the paper's intervals.")
    @Nullable
    String variance;

    @Option(
            names = "--risk-target",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "X",
            description = "Test whether, and find where, risk falls to this level.")
    List<Double> riskTargets = new ArrayList<>();

    @Option(
            names = "--test-range",
            order = HelpPage.QUESTION,
            split = ",",
            paramLabel = "LOW,HIGH",
            hideParamSyntax = true,
            description = "Test only the thresholds in this range.")
    List<Double> testRange = new ArrayList<>();

    @Option(
            names = "--seed",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "The seed of every random choice (default 1).")
    long seed = Seeds.DEFAULT;

    @Option(
            names = "--threads",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "Worker threads (default: all cores). Results do not depend on it.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    LearnerFlags learners = new LearnerFlags();

    AnalysisOptions.Builder options() {
        InvalidInput.requireRange("--threads", threads, 1, 1024);
        AnalysisOptions.Builder options = AnalysisOptions.newBuilder()
                .addAllThresholds(thresholds)
                .addAllBinEdges(binEdges)
                .addAllHorizons(horizons)
                .setSeed(seed)
                .addAllEstimators(estimators.stream()
                        .map(name -> Flags.choice("--estimator", name, Estimator.class))
                        .toList())
                .setStrategy(Flags.choice("--strategy", strategy, Strategy.class))
                .setSampling(Flags.choice("--sampling", sampling, Sampling.class))
                .setSamplingModel(Flags.choice("--sampling-model", samplingModel, SamplingModel.class));
        Flags.count("--folds", folds, options::setFolds);
        Flags.count("--repeats", repeats, options::setRepeats);
        Flags.count("--time-intervals", timeIntervals, options::setTimeIntervals);
        Flags.ifGiven(truncate, options::setTruncate);
        learners.applyTo(options);
        InferenceOptions.Builder inference = options.getInferenceBuilder()
                .addAllRiskTargets(riskTargets)
                .setScale(Flags.choice("--scale", scale, Scale.class))
                .setVariance(Flags.choice("--variance", variance, Variance.class))
                .setBandMethod(Flags.choice("--band", band, BandMethod.class));
        Flags.ifGiven(level, inference::setLevel);
        Flags.range("--test-range", testRange, inference::setTestRange);
        return options;
    }
}
