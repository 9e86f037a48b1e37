package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import org.limen.core.message.Remark;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.design.Cohort;
import org.limen.support.ChunkedVectors;
import org.limen.support.Enums;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.v1.FitReport;
import org.limen.v1.FitRequest;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Nuisance;
import org.limen.v1.NuisanceKind;
import org.limen.v1.NuisanceServiceGrpc;
import org.limen.v1.Roles;
import org.limen.v1.Strategy;

/** A table, ready to be sent to the nuisance service with any list of nuisances. */
final class FitCall {
    private final Job job;
    private final FitRequest template;

    /** A call's predictions and reports, by position in the list. */
    record Answer(ChunkedVectors vectors, Map<Integer, FitReport> reports) {
        static final Answer NONE = new Answer(new ChunkedVectors(), Map.of());

        /** Empty when the value was known and nothing was fitted. */
        List<FitReport> fitted(int index) {
            FitReport report = reports.get(index);
            return report == null || report.getLearnersCount() == 0 ? List.of() : List.of(report);
        }
    }

    /** @param weights empty for equal ones */
    FitCall(
            Job job,
            Cohort rows,
            List<Variable> covariates,
            boolean withMarker,
            double[] weights,
            int[] folds,
            long seed) {
        this.job = job;
        List<Variable> columns = new ArrayList<>(covariates);
        BiFunction<String, double[], String> add = (role, values) -> {
            if (values.length == 0) {
                return "";
            }
            columns.add(Variable.numeric(reserved(role), values));
            return reserved(role);
        };
        Roles.Builder roles = Roles.newBuilder()
                .addAllCovariates(covariates.stream().map(Variable::name).toList())
                .setOutcome(add.apply("outcome", rows.outcome()))
                .setTime(add.apply("time", rows.time()))
                .setWeight(add.apply("weight", weights))
                .setFold(add.apply("fold", Rows.compute(folds.length, i -> folds[i])))
                .setCluster(
                        add.apply("cluster", Rows.compute(rows.clustered() ? rows.rows() : 0, i -> rows.units()[i])));
        if (withMarker) {
            roles.addMarkers(add.apply("marker", rows.marker()));
        }
        template = FitRequest.newBuilder()
                .setTable(Tables.write(columns))
                .setRoles(roles)
                .setSeed(seed)
                .build();
    }

    /** A name for a column that the front door adds. */
    static String reserved(String role) {
        return "(limen " + role + ")";
    }

    static Nuisance nuisance(NuisanceKind kind) {
        return Nuisance.newBuilder().setKind(kind).build();
    }

    static Nuisance nuisance(NuisanceKind kind, double threshold, double... response) {
        Nuisance.Builder nuisance = Nuisance.newBuilder().setKind(kind).setThreshold(threshold);
        Vectors.add(response, nuisance::addResponse);
        return nuisance.build();
    }

    /** @param progress takes the share of the training that is done */
    Answer fit(
            LearnerOptions learner,
            Strategy strategy,
            List<Nuisance> nuisances,
            DoubleConsumer progress,
            double... timeGrid) {
        if (nuisances.isEmpty()) {
            return Answer.NONE;
        }
        FitRequest request = template.toBuilder()
                .setLearner(learner)
                .setStrategy(strategy)
                .addAllNuisances(nuisances)
                .addAllTimeGrid(Vectors.list(timeGrid))
                .build();
        Answer whole = job.nuisance.call(channel -> {
            Answer answer = new Answer(new ChunkedVectors(), new HashMap<>());
            NuisanceServiceGrpc.newBlockingStub(channel).fit(request).forEachRemaining(piece -> {
                if (piece.hasPredictions()) {
                    answer.vectors().add(piece.getPredictions());
                } else if (piece.hasProgress()) {
                    progress.accept(piece.getProgress());
                } else if (piece.hasReport()) {
                    answer.reports()
                            .put(piece.getReport().getIndex(), piece.getReport().getReport());
                    remarkOnFailures(piece.getReport().getReport());
                } else if (piece.getNotice().getCode().equals("TRAINING_SUBSAMPLED")) {
                    // Its other notices are about parts of the cohort; the front door makes its own.
                    job.remark(new Remark(
                            piece.getNotice().getCode(), piece.getNotice().getMessage()));
                }
            });
            return answer;
        });
        progress.accept(1);
        return whole;
    }

    Answer fit(LearnerOptions learner, NuisanceKind kind, double... timeGrid) {
        return fit(learner, Strategy.STRATEGY_PER_THRESHOLD, List.of(nuisance(kind)), share -> {}, timeGrid);
    }

    private void remarkOnFailures(FitReport report) {
        report.getLearnersList().stream()
                .filter(score -> !score.getFailure().isEmpty())
                .forEach(score -> job.remark(new Remark(
                        "LEARNER_DROPPED",
                        "The learner " + Enums.word(score.getLearner())
                                + " dropped out of the ensemble in at least one regression: " + score.getFailure()
                                + ".")));
    }
}
