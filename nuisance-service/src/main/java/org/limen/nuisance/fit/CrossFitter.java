package org.limen.nuisance.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.estimation.LearnerType;
import org.limen.core.estimation.Score;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.random.Seeds;
import org.limen.core.work.Parallel;
import org.limen.nuisance.learn.Learner;
import org.limen.nuisance.learn.LearnerFailure;
import org.limen.nuisance.learn.LearnerSettings;
import org.limen.nuisance.learn.TrainingSet;
import org.limen.nuisance.learn.WithSteps;
import org.limen.nuisance.model.Blend;
import org.limen.nuisance.model.Levels;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Regression;
import org.limen.nuisance.model.Term;

/** Fits every learner on every training fold, and blends them by their out-of-fold loss. */
final class CrossFitter {
    /** Enough held-out examples to weigh a handful of learners. */
    private static final int MOST_SCORED = 100_000;

    /**
     * One regression to fit.
     *
     * @param copies how many times each observation appears among the examples
     * @param seed derived from the nuisance's identity
     */
    record Problem(boolean usesMarker, Examples examples, Levels levels, double copies, long seed) {}

    record Result(Regression regression, List<Score> scores) {}

    /** One learner on one fold; with no predictor, the failure says why. */
    private record Attempt(@Nullable Predictor predictor, double[] heldOut, String failure) {}

    private final FitData data;
    private final LearnerSettings settings;
    private final FitListener listener;
    private final Map<Integer, List<Term>> stepsByFold = new ConcurrentHashMap<>();

    CrossFitter(FitData data, LearnerSettings settings, FitListener listener) {
        this.data = data;
        this.settings = settings;
        this.listener = listener;
    }

    /** How many times one regression trains a learner. */
    static int fitsOfEach(FitData data, LearnerSettings settings) {
        return settings.members().size()
                * (needsInnerFolds(data, settings) ? Folds.DEFAULT + 1 : Rows.levels(data.folds()));
    }

    /** Without cross-fitting, an ensemble still needs held-out losses for its weights. */
    private static boolean needsInnerFolds(FitData data, LearnerSettings settings) {
        return Rows.levels(data.folds()) == 1 && settings.members().size() > 1;
    }

    Result fit(Problem problem) {
        Examples examples = problem.examples();
        if (Stats.isConstant(examples.y())) {
            return result(problem, List.of(Blend.known(examples.size() == 0 ? 0 : examples.y()[0])), List.of());
        }
        if (data.inputs().features(problem.usesMarker()).width() == 0) {
            // With nothing to adjust for there is nothing to overfit, and the mean is exact.
            Predictor mean = settings.create(LearnerType.MEAN).fit(trainingSet(problem, examples, 0));
            return result(problem, List.of(new Blend(List.of(mean), new double[] {1}, 0)), List.of());
        }
        List<LearnerType> members = settings.members();
        boolean inner = needsInnerFolds(data, settings);
        int[] folds = inner
                ? Folds.assign(new int[data.rows()], data.clusters(), Folds.DEFAULT, problem.seed())
                : data.folds();
        Examples scored = examples.thinned(MOST_SCORED, problem.seed());
        int count = Rows.levels(folds);
        List<List<Attempt>> attempts = Parallel.map(
                data.inputs().executor(),
                count,
                fold -> attempt(
                        problem,
                        fold,
                        count == 1 ? examples : examples.filter(e -> folds[examples.rows()[e]] != fold),
                        scored.filter(e -> count > 1 && folds[scored.rows()[e]] == fold)));
        List<List<Attempt>> used = !inner || count == 1
                ? attempts
                : Parallel.map(
                        data.inputs().executor(), 1, only -> attempt(problem, -1, examples, scored.filter(e -> false)));
        String[] failures = IntStream.range(0, members.size())
                .mapToObj(m -> Stream.concat(attempts.stream(), used.stream())
                        .map(fold -> fold.get(m).failure())
                        .filter(failure -> !failure.isEmpty())
                        .findFirst()
                        .orElse(""))
                .toArray(String[]::new);
        List<Score> scores = score(attempts, failures, scored, folds);
        return result(problem, used.stream().map(fold -> blend(fold, scores)).toList(), scores);
    }

    private List<Score> score(List<List<Attempt>> attempts, String[] failures, Examples scored, int[] folds) {
        List<LearnerType> members = settings.members();
        int[] alive = Rows.where(members.size(), m -> failures[m].isEmpty());
        if (alive.length == 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.LEARNER_FAILED,
                    "learner",
                    members.get(0).name().toLowerCase(Locale.ROOT) + " could not be fitted: " + failures[0]);
        }
        double[] losses = Rows.filled(members.size(), Double.NaN);
        double[] weights = new double[members.size()];
        if (attempts.size() == 1) {
            weights[alive[0]] = 1;
        } else {
            int[][] positions = Rows.byCode(Rows.pick(folds, scored.rows()));
            double[][] predictions = new double[alive.length][scored.size()];
            for (int a = 0; a < alive.length; a++) {
                for (int fold = 0; fold < positions.length; fold++) {
                    Rows.scatter(attempts.get(fold).get(alive[a]).heldOut(), positions[fold], predictions[a]);
                }
                losses[alive[a]] = ConvexWeights.loss(predictions[a], scored.y(), scored.weights());
            }
            Rows.scatter(
                    ConvexWeights.solve(predictions, Rows.pick(losses, alive), scored.y(), scored.weights()),
                    alive,
                    weights);
        }
        return IntStream.range(0, members.size())
                .mapToObj(m -> new Score(members.get(m), losses[m], weights[m], failures[m]))
                .toList();
    }

    private List<Attempt> attempt(Problem problem, int fold, Examples training, Examples heldOut) {
        Matrix x = features(problem, heldOut);
        double[] offset = problem.levels().offsets(heldOut.levels());
        if (Stats.isConstant(training.y())) {
            // The held-out fold has every event. One average row keeps the prediction off 0 and 1.
            double mean = training.size() == 0
                    ? problem.examples().mean()
                    : (training.y()[0] * training.size() + problem.examples().mean()) / (training.size() + 1);
            double baseline = Stats.mean(
                    Rows.pick(problem.levels().baselines(), problem.examples().levels()),
                    problem.examples().weights());
            Predictor flat = new Predictor(Logistic.logit(mean) - Logistic.logit(baseline), List.of());
            return Collections.nCopies(settings.members().size(), new Attempt(flat, flat.predict(x, offset), ""));
        }
        if (training.size() > settings.maxTrainingRows()) {
            String most =
                    Text.count(settings.maxTrainingRows(), problem.levels().baselines().length > 1 ? "record" : "row");
            listener.notice(new Notice(
                    "TRAINING_SUBSAMPLED",
                    (problem.levels().baselines().length > 1
                                    ? "A pooled regression has a record for each row at each threshold, marker bin or time interval. Its learners"
                                    : "Learners")
                            + " trained on weighted subsamples of about " + most
                            + ". Targeting and inference use every row."));
        }
        TrainingSet set = trainingSet(
                problem,
                training.thinned(settings.maxTrainingRows(), Seeds.derive(problem.seed(), "thin", fold)),
                fold);
        List<Attempt> attempts = new ArrayList<>();
        for (LearnerType type : settings.members()) {
            try {
                Predictor predictor = learner(type, fold).fit(set);
                attempts.add(new Attempt(predictor, predictor.predict(x, offset), ""));
                listener.fitted(type);
            } catch (LearnerFailure e) {
                if (e.isInstallation() && settings.members().size() == 1) {
                    throw e;
                }
                attempts.add(new Attempt(null, new double[0], String.valueOf(e.getMessage())));
            }
        }
        return attempts;
    }

    /** In an ensemble, the additive members also get the steps that the fold's training rows show. */
    private Learner learner(LearnerType type, int fold) {
        Learner plain = settings.create(type);
        if (settings.members().size() == 1 || (type != LearnerType.RIDGE && type != LearnerType.GAM)) {
            return plain;
        }
        int heldOut = needsInnerFolds(data, settings) ? -1 : fold;
        List<Term> steps = stepsByFold.get(heldOut);
        if (steps == null) {
            steps = StepScreen.terms(data, i -> data.folds()[i] != heldOut);
            stepsByFold.put(heldOut, steps);
        }
        return steps.isEmpty() ? plain : new WithSteps(plain, steps);
    }

    private TrainingSet trainingSet(Problem problem, Examples examples, int fold) {
        return new TrainingSet(
                        features(problem, examples),
                        examples.y(),
                        examples.weights(),
                        problem.levels().offsets(examples.levels()),
                        Rows.pick(data.clusters(), examples.rows()),
                        Seeds.derive(problem.seed(), "fold", fold),
                        data.inputs().cancellation())
                .rescaled(problem.copies());
    }

    private Matrix features(Problem problem, Examples examples) {
        return problem.levels()
                .extend(data.inputs().features(problem.usesMarker()).pick(examples.rows()), examples.levels());
    }

    private static Blend blend(List<Attempt> attempts, List<Score> scores) {
        int[] kept = Rows.where(scores.size(), m -> scores.get(m).weight() > 0);
        return new Blend(
                Arrays.stream(kept)
                        .mapToObj(m -> Objects.requireNonNull(attempts.get(m).predictor()))
                        .toList(),
                Rows.compute(kept.length, k -> scores.get(kept[k]).weight()),
                0);
    }

    private static Result result(Problem problem, List<Blend> models, List<Score> scores) {
        return new Result(new Regression(problem.usesMarker(), models, problem.levels()), scores);
    }
}
