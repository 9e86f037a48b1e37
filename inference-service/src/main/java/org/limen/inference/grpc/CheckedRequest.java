package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.limen.core.table.Frame;
import org.limen.core.work.Cancellation;
import org.limen.inference.estimand.risk.OverallRisk;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimands;
import org.limen.inference.workflow.Pace;
import org.limen.inference.workflow.Preparation;
import org.limen.support.Audit;
import org.limen.support.Limits;
import org.limen.support.Notices;
import org.limen.support.Tables;
import org.limen.support.Version;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Provenance;
import org.limen.v1.Sample;
import org.limen.v1.ValidateResponse;

/** A request that fits this server, and that has passed every check that needs no fit. */
record CheckedRequest(
        Provenance provenance, Preparation prepared, List<Contract.Asked<?>> asked, AnalysisSize size, Pace pace) {
    /** @param previews sees each group and marker in passing */
    static CheckedRequest of(
            AnalyzeRequest request,
            Limits limits,
            int workers,
            Cancellation cancellation,
            Consumer<Preparation.Preview> previews) {
        AnalysisOptions options = AnalysisDefaults.resolve(request.getOptions(), request.getRoles());
        Frame frame = Tables.read(request.getTable(), request.getRoles().getCluster(), limits);
        Study study = AnalysisInput.study(frame, request.getRoles(), options);
        Optional<Frame> bridge =
                request.hasBridge() ? Optional.of(Tables.read(request.getBridge(), limits)) : Optional.empty();
        AnalysisDefaults.refuseIf(
                bridge.isEmpty() && !options.getBridgeBy().isEmpty(), "bridge_by", "there is no other study to group");
        Contract.Input input = new Contract.Input(
                options, study, bridge.map(other -> AnalysisInput.bridge(other, request.getRoles(), study, options)));
        AnalysisSize size = AnalysisSize.of(frame, study, options)
                .with(bridge.map(Frame::rows).orElse(0));
        Pace pace = size.admit(limits, workers);
        List<Contract.Asked<?>> asked = Contract.all().stream()
                .<Contract.Asked<?>>flatMap(contract -> contract.asked(input).stream())
                .toList();
        Estimands estimands = new Estimands(
                asked.stream().<Estimand<?>>map(Contract.Asked::estimand).toList(), OverallRisk::new);
        Preparation prepared = Preparation.of(
                study,
                AnalysisInput.question(options, cancellation),
                estimands,
                request.getResultInPieces() ? previews : previews.andThen(new ResultSize(options)));
        Provenance provenance = Provenance.newBuilder()
                .setVersion(Version.NUMBER)
                .setRoles(request.getRoles())
                .setOptions(options)
                .setDataDigest(Tables.digest(Stream.concat(Stream.of(frame), bridge.stream())
                        .flatMap(each -> each.variables().stream())
                        .toList()))
                .build();
        Audit.OF_CALL.get().with("data_digest", provenance.getDataDigest());
        return new CheckedRequest(provenance, prepared, asked, size, pace);
    }

    /** With the defaults filled in. */
    AnalysisOptions options() {
        return provenance.getOptions();
    }

    /** Says what the analysis would do. */
    static ValidateResponse dryRun(AnalyzeRequest request, Limits limits, int workers, Cancellation cancellation) {
        ValidateResponse.Builder out = ValidateResponse.newBuilder();
        CheckedRequest checked = of(request, limits, workers, cancellation, preview -> out.addSamples(sample(preview)));
        checked.prepared.notices().forEach(notice -> out.addNotices(Notices.write(notice)));
        return out.setProvenance(checked.provenance)
                .setRows(AnalysisMessages.rows(checked.prepared.study().selection()))
                .setPoints((int) checked.size.points())
                .setMemoryBytes(checked.size.bytes(checked.pace))
                .build();
    }

    /** The self-check is left out, since it would judge weights that have not been learned yet. */
    private static Sample.Builder sample(Preparation.Preview preview) {
        return Sample.newBuilder()
                .setGroup(preview.group())
                .setMarker(preview.marker())
                .setRows(preview.weighting().cohort().rows())
                .setRowsWithMarker(preview.weighting().sample().rows())
                .setDesign(AnalysisMessages.design(preview.sampling().review(preview.weighting()))
                        .clearCheckBasis()
                        .clearRisks()
                        .clearCovariates());
    }
}
