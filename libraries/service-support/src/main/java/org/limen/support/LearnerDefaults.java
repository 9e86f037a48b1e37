package org.limen.support;

import java.util.HashSet;
import java.util.List;
import org.limen.core.message.InvalidInput;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;

/** Checks {@code LearnerOptions} and fills in the defaults. */
public final class LearnerDefaults {
    private static final List<Learner> MEMBERS = List.of(
            Learner.LEARNER_MEAN,
            Learner.LEARNER_RIDGE,
            Learner.LEARNER_PRODUCTS,
            Learner.LEARNER_GAM,
            Learner.LEARNER_XGBOOST);

    private LearnerDefaults() {}

    /** The spline basis stays unset by default, because it depends on the number of smooth terms. */
    public static LearnerOptions resolve(LearnerOptions given, String field) {
        Learner learner = Enums.resolve(given.getLearner(), Learner.LEARNER_ENSEMBLE, field + ".learner");
        boolean ensemble = learner == Learner.LEARNER_ENSEMBLE;
        boolean exact = learner == Learner.LEARNER_GLM || learner == Learner.LEARNER_MEAN;
        LearnerOptions.Builder options = LearnerOptions.newBuilder()
                .setXgboostRounds(ensemble ? 60 : 200)
                .setXgboostLearningRate(ensemble ? 0.4 : 0.3)
                .setHalKnots(20)
                .setHalDegree(2)
                .setRidgePenalty(1)
                .setMaxTrainingRows(exact ? 2_000_000 : 100_000)
                .mergeFrom(given)
                .setLearner(learner);
        if (given.getXgboostDepthsCount() == 0) {
            options.addAllXgboostDepths(ensemble ? List.of(3) : List.of(2, 3, 5));
        }
        if (ensemble && given.getMembersCount() == 0) {
            options.addAllMembers(MEMBERS);
        }
        check(options, field + ".");
        return options.build();
    }

    private static void check(LearnerOptions.Builder options, String field) {
        List<Learner> members = options.getMembersList();
        members.forEach(member -> Enums.require(member, field + "members"));
        if (members.contains(Learner.LEARNER_ENSEMBLE)
                || new HashSet<>(members).size() < members.size()
                || (options.getLearner() != Learner.LEARNER_ENSEMBLE && !members.isEmpty())) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    field + "members",
                    "only an ensemble has members, and they are distinct single learners");
        }
        InvalidInput.requireAtMost(field + "xgboost_depths", options.getXgboostDepthsCount(), 8, "depths");
        options.getXgboostDepthsList()
                .forEach(depth -> InvalidInput.requireCount(field + "xgboost_depths", depth, 1, 8));
        InvalidInput.requireCount(field + "xgboost_rounds", options.getXgboostRounds(), 1, 2_000);
        InvalidInput.requireRange(field + "xgboost_learning_rate", options.getXgboostLearningRate(), 1e-6, 1);
        if (options.hasGamBasisSize()) {
            InvalidInput.requireCount(field + "gam_basis_size", options.getGamBasisSize(), 5, 40);
        }
        InvalidInput.requireCount(field + "hal_knots", options.getHalKnots(), 1, 100);
        InvalidInput.requireCount(field + "hal_degree", options.getHalDegree(), 1, 3);
        InvalidInput.requireRange(field + "ridge_penalty", options.getRidgePenalty(), 1e-3, 1e6);
        InvalidInput.requireCount(field + "max_training_rows", options.getMaxTrainingRows(), 1_000, 2_000_000);
    }
}
