package org.limen.inference.peers;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.core.survival.Ending;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Nuisances.Fitted;
import org.limen.support.ChunkedVectors;
import org.limen.support.Diagnostics;
import org.limen.support.Enums;
import org.limen.support.Peer;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.FitRequest;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Nuisance;
import org.limen.v1.NuisanceServiceGrpc;
import org.limen.v1.Roles;

/** A table, written once, and sent to the nuisance service with any list of nuisances. */
final class FitCall implements Nuisances.Fitter {
    private final Peer peer;
    private final AnalysisOptions options;
    private final Consumer<Notice> notices;
    private final FitRequest template;

    FitCall(Peer peer, AnalysisOptions options, Nuisances.Training training, Consumer<Notice> notices) {
        this.peer = peer;
        this.options = options;
        this.notices = notices;
        Cohort rows = training.rows();
        List<Variable> columns = new ArrayList<>(training.predictors());
        Roles.Builder roles = Roles.newBuilder()
                .addAllCovariates(columns.stream().map(Variable::name).toList());
        BiFunction<String, double[], String> add = (role, values) -> {
            String name = Nuisances.Training.reserved(role);
            columns.add(Variable.numeric(name, values));
            return name;
        };
        roles.setOutcome(add.apply("outcome", rows.outcome().events()));
        if (rows.outcome() instanceof Outcome.TimeToEvent timed) {
            roles.setTime(add.apply("time", timed.time()));
            if (timed.competingRows().length > 0) {
                roles.setCompeting(add.apply(
                        "competing", Rows.compute(rows.rows(), i -> timed.values()[i] >= Ending.COMPETING ? 1 : 0)));
            }
        }
        training.weights().ifPresent(weights -> roles.setWeight(add.apply("weight", weights)));
        roles.setFold(add.apply("fold", Rows.compute(rows.rows(), i -> training.folds()[i])));
        if (rows.units().clustered()) {
            roles.setCluster(add.apply(
                    "cluster", Rows.compute(rows.rows(), i -> rows.units().ids()[i])));
        }
        if (training.withMarker()) {
            roles.addMarkers(add.apply("marker", rows.marker()));
        }
        template = FitRequest.newBuilder()
                .setTable(Tables.write(columns))
                .setRoles(roles)
                .setSeed(training.seed())
                .build();
    }

    @Override
    public List<Fitted> fitAndPredict(
            NuisanceKind kind, double[] timeGrid, List<double[]> others, DoubleConsumer progress) {
        return send(
                kind,
                template.toBuilder()
                        .addNuisances(nuisance(kind)
                                .addAllOtherMarkers(
                                        others.stream().map(Vectors::message).toList()))
                        .addAllTimeGrid(Vectors.list(timeGrid)),
                progress);
    }

    @Override
    public List<Fitted> fitAt(
            NuisanceKind kind, List<Nuisances.At> thresholds, Strategy strategy, DoubleConsumer progress) {
        FitRequest.Builder request =
                template.toBuilder().setStrategy(Enums.toContract(strategy, org.limen.v1.Strategy.class));
        for (Nuisances.At at : thresholds) {
            Nuisance.Builder nuisance = nuisance(kind).setThreshold(at.threshold());
            at.response().ifPresent(response -> Vectors.add(response, nuisance::addResponse));
            request.addNuisances(nuisance);
        }
        return thresholds.isEmpty() ? List.of() : send(kind, request, progress);
    }

    private static Nuisance.Builder nuisance(NuisanceKind kind) {
        return Nuisance.newBuilder().setKind(Enums.toContract(kind, org.limen.v1.NuisanceKind.class));
    }

    private LearnerOptions learner(NuisanceKind kind) {
        if (kind.isOfOutcome()) {
            return options.hasOutcomeLearner() ? options.getOutcomeLearner() : options.getLearner();
        }
        return options.hasPropensityLearner() ? options.getPropensityLearner() : options.getLearner();
    }

    private List<Fitted> send(NuisanceKind kind, FitRequest.Builder wanted, DoubleConsumer progress) {
        FitRequest request = wanted.setLearner(learner(kind)).build();
        List<Fitted> fits = peer.call(channel -> {
            ChunkedVectors vectors = new ChunkedVectors();
            FitReport[] reports = new FitReport[request.getNuisancesCount()];
            NuisanceServiceGrpc.newBlockingStub(channel).fit(request).forEachRemaining(piece -> {
                if (piece.hasPredictions()) {
                    vectors.add(piece.getPredictions());
                } else if (piece.hasProgress()) {
                    progress.accept(piece.getProgress());
                } else if (piece.hasReport()) {
                    reports[piece.getReport().getIndex()] =
                            read(piece.getReport().getReport());
                } else if (piece.getNotice().getCode().equals("TRAINING_SUBSAMPLED")) {
                    // Its other notices are about parts of the cohort; the front door makes its own.
                    notices.accept(new Notice(
                            piece.getNotice().getCode(), piece.getNotice().getMessage()));
                }
            });
            return IntStream.range(0, reports.length)
                    .boxed()
                    .flatMap(index -> IntStream.rangeClosed(
                                    0, request.getNuisances(index).getOtherMarkersCount())
                            .mapToObj(other -> new Fitted(
                                    IntStream.range(0, Math.max(1, request.getTimeGridCount()))
                                            .mapToObj(interval -> vectors.get(index, interval, other))
                                            .toList(),
                                    reports[index])))
                    .toList();
        });
        progress.accept(1);
        return fits;
    }

    private FitReport read(org.limen.v1.FitReport message) {
        FitReport report = Diagnostics.read(message);
        report.scores().stream()
                .filter(score -> !score.failure().isEmpty())
                .forEach(score -> notices.accept(new Notice(
                        "LEARNER_DROPPED",
                        "The learner " + score.learner().name().toLowerCase(Locale.ROOT)
                                + " dropped out of the ensemble in at least one regression: " + score.failure()
                                + ".")));
        return report;
    }
}
