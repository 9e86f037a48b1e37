package org.limen.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import picocli.CommandLine.Option;

/** The options that choose and tune the learners. */
final class LearnerFlags {
    @Option(
            names = "--learner",
            order = HelpPage.FITTING,
            paramLabel = "NAME",
            description = "ensemble (default), xgboost, gam, hal, glm, mean, ridge or products.")
    @Nullable
    String learner;

    @Option(
            names = "--outcome-learner",
            order = HelpPage.FITTING,
            paramLabel = "NAME",
            description = "Another learner for Q, Q_v and the event hazard.")
    @Nullable
    String outcomeLearner;

    @Option(
            names = "--propensity-learner",
            order = HelpPage.FITTING,
            paramLabel = "NAME",
            description = "Another learner for g_v, G and the censoring hazard.")
    @Nullable
    String propensityLearner;

    @Option(
            names = "--members",
            order = HelpPage.FITTING,
            split = ",",
            paramLabel = "NAME",
            description = "The ensemble's learners.")
    List<String> members = new ArrayList<>();

    @Option(
            names = "--xgboost-depths",
            order = HelpPage.FITTING,
            split = ",",
            paramLabel = "N",
            description = "Tree depths to choose from.")
    List<Integer> depths = new ArrayList<>();

    @Option(
            names = "--xgboost-rounds",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "The most boosting rounds.")
    @Nullable
    Integer rounds;

    @Option(
            names = "--xgboost-learning-rate",
            order = HelpPage.FITTING,
            paramLabel = "X",
            description = "The boosting step size.")
    @Nullable
    Double learningRate;

    @Option(
            names = "--gam-basis-size",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "Spline functions for each smooth term.")
    @Nullable
    Integer basisSize;

    @Option(
            names = "--hal-knots",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "The most knots for each column (default 20).")
    @Nullable
    Integer knots;

    @Option(
            names = "--hal-degree",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "The highest order of interaction (default 2).")
    @Nullable
    Integer degree;

    @Option(
            names = "--ridge-penalty",
            order = HelpPage.FITTING,
            paramLabel = "X",
            description = "The ridge on standardized terms (default 1).")
    @Nullable
    Double ridge;

    @Option(
            names = "--max-training-rows",
            order = HelpPage.FITTING,
            paramLabel = "N",
            description = "The most rows that one fit trains on.")
    @Nullable
    Integer maxRows;

    void applyTo(AnalysisOptions.Builder options) {
        LearnerOptions.Builder tuned = LearnerOptions.newBuilder().addAllXgboostDepths(depths);
        Flags.count("--xgboost-rounds", rounds, tuned::setXgboostRounds);
        Flags.ifGiven(learningRate, tuned::setXgboostLearningRate);
        Flags.count("--gam-basis-size", basisSize, tuned::setGamBasisSize);
        Flags.count("--hal-knots", knots, tuned::setHalKnots);
        Flags.count("--hal-degree", degree, tuned::setHalDegree);
        Flags.ifGiven(ridge, tuned::setRidgePenalty);
        Flags.count("--max-training-rows", maxRows, tuned::setMaxTrainingRows);
        options.setLearner(tuned.clone()
                .setLearner(Flags.choice("--learner", learner, Learner.class))
                .addAllMembers(members.stream()
                        .map(member -> Flags.choice("--members", member, Learner.class))
                        .toList()));
        Flags.ifGiven(
                outcomeLearner,
                name -> options.setOutcomeLearner(
                        tuned.clone().setLearner(Flags.choice("--outcome-learner", name, Learner.class))));
        Flags.ifGiven(
                propensityLearner,
                name -> options.setPropensityLearner(
                        tuned.clone().setLearner(Flags.choice("--propensity-learner", name, Learner.class))));
    }
}
