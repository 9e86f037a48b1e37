package org.limen.nuisance.grpc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.limen.core.estimation.LearnerType;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Weights;
import org.limen.core.random.Folds;
import org.limen.core.random.Seeds;
import org.limen.core.survival.Ending;
import org.limen.core.survival.FollowUp;
import org.limen.core.table.Encoding;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.core.work.Cancellation;
import org.limen.nuisance.fit.FitData;
import org.limen.nuisance.fit.NuisanceFitter;
import org.limen.nuisance.fit.Wanted;
import org.limen.nuisance.learn.LearnerSettings;
import org.limen.nuisance.model.Inputs;
import org.limen.nuisance.model.Matrix;
import org.limen.support.Enums;
import org.limen.support.LearnerDefaults;
import org.limen.support.Limits;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.v1.FitRequest;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Nuisance;
import org.limen.v1.Roles;

/** A checked {@code FitRequest}. */
record FitInput(
        FitData data,
        List<Wanted> wanted,
        Strategy strategy,
        double[] timeGrid,
        LearnerOptions options,
        LearnerSettings settings,
        Encoding covariates,
        Encoding marker,
        Frame frame) {
    private static final double[] NONE = new double[0];

    static FitInput read(FitRequest request, Limits limits, ComputePool pool, Cancellation cancellation) {
        Frame frame = Tables.read(request.getTable(), request.getRoles().getCluster(), limits);
        Roles roles = request.getRoles();
        int n = frame.rows();
        int[] all = Rows.all(n);
        LearnerOptions options = LearnerDefaults.resolve(request.getLearner(), "learner");
        LearnerSettings settings = settings(options);
        if (request.getStrategy() == org.limen.v1.Strategy.STRATEGY_INTERPOLATED) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "strategy",
                    "only a whole analysis interpolates; fit its anchors with STRATEGY_PER_THRESHOLD");
        }
        Strategy strategy = Enums.toPlain(
                Enums.resolve(request.getStrategy(), org.limen.v1.Strategy.STRATEGY_PER_THRESHOLD, "strategy"),
                Strategy.class);
        List<Variable> covariates = frame.getAll(roles.getCovariatesList(), "roles.covariates");
        int width = Encoding.width(covariates) + 2;
        int levels = Math.max(
                strategy == Strategy.PER_THRESHOLD ? 1 : NuisanceFitter.MOST_LEVELS, request.getTimeGridCount());
        long responses = request.getNuisancesList().stream()
                .filter(entry -> entry.getResponseCount() > 0)
                .count();
        limits.admit(
                n,
                Math.max(width, frame.variables().size()),
                responses + 2L * levels,
                pool.threads() * settings.workingBytes((long) n * levels, width));

        List<Wanted> wanted = wanted(request, strategy, n);
        Predicate<Predicate<NuisanceKind>> any =
                test -> wanted.stream().map(Wanted::kind).anyMatch(test);
        InvalidInput.requireCount(
                "roles.markers (their number)",
                roles.getMarkersCount(),
                any.test(kind -> kind.hasThreshold() || kind.isOfSampling()) ? 1 : 0,
                1);
        List<Variable> markers = frame.getAll(roles.getMarkersList(), "roles.markers");
        boolean fullData = any.test(kind -> !kind.isOfSampling());
        if (fullData) {
            markers.forEach(marker -> marker.requireComplete(all, "marker"));
        }
        boolean hazards = any.test(NuisanceKind::isHazard);
        if (hazards && !roles.getCompeting().isEmpty() && any.test(kind -> kind.needsOutcome() && !kind.isHazard())) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "roles.competing",
                    "it serves the hazards alone; fit the other nuisances apart");
        }
        double[] outcome =
                any.test(NuisanceKind::needsOutcome) || !roles.getOutcome().isEmpty()
                        ? outcome(frame, roles, hazards)
                        : NONE;
        double[] time = hazards
                ? frame.get(roles.getTime(), "roles.time")
                        .requireComplete(all, "time")
                        .require(all, "time", t -> t >= 0, "0 or more")
                        .values()
                : NONE;
        double[] grid = hazards
                ? FollowUp.checkedGrid(Vectors.finite(request.getTimeGridList(), "time_grid"), "time_grid")
                : NONE;
        Variable cluster = frame.optional(roles.getCluster(), "roles.cluster");
        int[] clusters =
                cluster == null ? all : cluster.requireComplete(all, "cluster").codes();
        long given = request.hasSeed() ? request.getSeed() : Seeds.DEFAULT;
        long seed = request.hasAnalysisSplit() ? Seeds.ofSplit(given, request.getAnalysisSplit()) : given;
        int[] folds =
                folds(request, frame, outcome.length == 0 ? new int[n] : Folds.outcomeStrata(outcome), clusters, seed);

        double[] marker = markers.isEmpty() ? NONE : markers.get(0).numbers("marker");
        Encoding encoded = Encoding.of(covariates);
        Encoding encodedMarker = Encoding.of(fullData ? markers : List.of());
        Inputs inputs = new Inputs(
                new Matrix(encoded.columns(), n),
                encodedMarker.columns(),
                Rows.byCode(folds),
                pool.executor(),
                cancellation);
        return new FitInput(
                new FitData(inputs, marker, outcome, weights(frame, roles), time, clusters, folds, seed),
                wanted,
                strategy,
                grid,
                options,
                settings,
                encoded,
                encodedMarker,
                frame);
    }

    private static LearnerSettings settings(LearnerOptions options) {
        List<Learner> members =
                options.getMembersCount() > 0 ? options.getMembersList() : List.of(options.getLearner());
        return new LearnerSettings(
                members.stream()
                        .map(member -> Enums.toPlain(member, LearnerType.class))
                        .toList(),
                options.getXgboostDepthsList(),
                options.getXgboostRounds(),
                options.getXgboostLearningRate(),
                options.getGamBasisSize(),
                options.getHalKnots(),
                options.getHalDegree(),
                options.getRidgePenalty(),
                options.getMaxTrainingRows());
    }

    private static List<Wanted> wanted(FitRequest request, Strategy strategy, int n) {
        if (request.getNuisancesCount() == 0) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, "nuisances", "name at least one");
        }
        InvalidInput.requireAtMost("nuisances", request.getNuisancesCount(), 4 * Limits.MAX_THRESHOLDS + 10, "entries");
        boolean shared = strategy != Strategy.PER_THRESHOLD
                && request.getNuisancesList().stream()
                        .anyMatch(entry -> entry.getKind() == org.limen.v1.NuisanceKind.NUISANCE_KIND_SEQUENTIAL
                                && entry.getResponseCount() > 0);
        List<Wanted> wanted = new ArrayList<>();
        for (Nuisance entry : request.getNuisancesList()) {
            String field = "nuisances[" + wanted.size() + "].";
            NuisanceKind kind = Enums.toPlain(Enums.require(entry.getKind(), field + "kind"), NuisanceKind.class);
            if (kind.hasThreshold() && !entry.hasThreshold()) {
                throw InvalidInput.field(
                        InvalidInput.Reason.MISSING_FIELD, field + "threshold", "this kind needs a threshold");
            }
            double[] response = NONE;
            if (kind == NuisanceKind.PROJECTION) {
                response = Vectors.within(
                        entry.getResponseList(), field + "response", n, -Vectors.LARGEST, Vectors.LARGEST);
            } else if (kind == NuisanceKind.SEQUENTIAL && !(shared && entry.getResponseCount() == 0)) {
                response = Vectors.probabilities(entry.getResponseList(), field + "response", n);
            }
            wanted.add(new Wanted(
                    wanted.size(),
                    kind,
                    InvalidInput.requireRange(
                            field + "threshold", entry.getThreshold(), -Vectors.LARGEST, Vectors.LARGEST),
                    response));
        }
        return wanted;
    }

    private static double[] outcome(Frame frame, Roles roles, boolean eventFlag) {
        int[] all = Rows.all(frame.rows());
        Variable outcome = frame.get(roles.getOutcome(), "roles.outcome");
        Variable competing = frame.optional(roles.getCompeting(), "roles.competing");
        if (!eventFlag) {
            return outcome.require(all, "outcome", y -> y >= 0 && y <= 1, "from 0 to 1")
                    .values();
        }
        outcome.requireComplete(all, "event indicator")
                .require(all, "event indicator", y -> y == 0 || y == 1, "0 or 1");
        return competing == null ? outcome.values() : Ending.pooled(Ending.of(outcome.values(), competing, all));
    }

    private static double[] weights(Frame frame, Roles roles) {
        if (!(roles.getId() + roles.getCensor() + roles.getObserved()).isEmpty() || roles.getMarkerWeightsCount() > 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "roles",
                    "id, censor, observed and marker_weights are for whole analyses; a fit takes outcome and weight");
        }
        int[] all = Rows.all(frame.rows());
        Variable weight = frame.optional(roles.getWeight(), "roles.weight");
        return weight == null
                ? Rows.filled(all.length, 1)
                : Weights.normalized(
                        weight.requireComplete(all, "weight")
                                .require(all, "weight", w -> w >= 0, "0 or more")
                                .values(),
                        "roles.weight");
    }

    private static int[] folds(FitRequest request, Frame frame, int[] strata, int[] clusters, long seed) {
        Variable given = frame.optional(request.getRoles().getFold(), "roles.fold");
        if (given == null) {
            int count = InvalidInput.requireCount(
                    "folds", request.hasFolds() ? request.getFolds() : Folds.DEFAULT, 1, Folds.MOST);
            return Folds.assign(strata, clusters, count, Seeds.derive(seed, "folds"));
        }
        int[] folds = given.requireComplete(Rows.all(frame.rows()), "fold").codes();
        InvalidInput.requireCount("roles.fold (the number of folds)", Rows.levels(folds), 1, Folds.MOST);
        return folds;
    }
}
