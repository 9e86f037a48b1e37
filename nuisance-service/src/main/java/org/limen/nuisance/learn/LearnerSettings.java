package org.limen.nuisance.learn;

import java.util.List;
import org.limen.core.estimation.LearnerType;

/**
 * The learners to blend (one, unless it is an ensemble) and their parameters.
 *
 * @param gamBasisSize 0 to choose it from the number of smooth terms
 */
public record LearnerSettings(
        List<LearnerType> members,
        List<Integer> depths,
        int rounds,
        double learningRate,
        int gamBasisSize,
        int halKnots,
        int halDegree,
        double ridge,
        int maxTrainingRows) {
    public Learner create(LearnerType type) {
        return switch (type) {
            case MEAN -> LinearLearner::mean;
            case GLM -> new LinearLearner(0);
            case RIDGE -> new LinearLearner(ridge);
            case PRODUCTS -> new ProductsLearner(ridge);
            case GAM -> new GamLearner(gamBasisSize, ridge);
            case HAL -> new HalLearner(halKnots, halDegree);
            // In a blend, smoother members make up for trees that stop a little early.
            case XGBOOST -> new XgboostLearner(depths, rounds, learningRate, members.size() > 1 ? 3 : 6);
        };
    }

    /** The same without trees, if they are in an ensemble that has splines too. */
    public LearnerSettings withoutTrees() {
        List<LearnerType> smooth =
                members.stream().filter(type -> type != LearnerType.XGBOOST).toList();
        return smooth.contains(LearnerType.GAM) && smooth.size() > 1
                ? new LearnerSettings(
                        smooth, depths, rounds, learningRate, gamBasisSize, halKnots, halDegree, ridge, maxTrainingRows)
                : this;
    }

    /** A generous bound on the memory of one fit. */
    public long workingBytes(long examples, int width) {
        long rows = Math.min(examples, maxTrainingRows);
        boolean gam = members.contains(LearnerType.GAM);
        long coefficients = gam
                ? Math.min(GamLearner.MOST_COEFFICIENTS, (width + 1L) * (Math.max(12, gamBasisSize) + 1))
                : width + 20;
        long hal = members.contains(LearnerType.HAL) ? rows * HalBasis.MOST_TERMS / 8 : 0;
        return rows * (160 + width * (gam ? 56L : 24L)) + 48 * coefficients * coefficients + hal;
    }
}
