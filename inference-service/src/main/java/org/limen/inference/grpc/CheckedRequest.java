package org.limen.inference.grpc;

import org.limen.core.table.Frame;
import org.limen.core.work.Cancellation;
import org.limen.inference.sampling.Review;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Preview;
import org.limen.support.Limits;
import org.limen.support.Notices;
import org.limen.support.Tables;
import org.limen.support.Version;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Provenance;
import org.limen.v1.Roles;
import org.limen.v1.Sample;
import org.limen.v1.ValidateResponse;

/** A request whose table, roles and options have been checked, and whose size fits. */
record CheckedRequest(Roles roles, AnalysisOptions options, Frame frame, Study study, AnalysisSize size, int batches) {
    static CheckedRequest of(AnalyzeRequest request, Limits limits, int wantedBatches) {
        AnalysisOptions options = AnalysisDefaults.resolve(request.getOptions(), request.getRoles());
        Frame frame = Tables.read(request.getTable(), request.getRoles().getCluster(), limits);
        Study study = AnalysisInput.study(frame, request.getRoles(), options);
        AnalysisSize size = AnalysisSize.of(frame, study, options);
        return new CheckedRequest(request.getRoles(), options, frame, study, size, size.admit(limits, wantedBatches));
    }

    Provenance provenance() {
        return Provenance.newBuilder()
                .setVersion(Version.NUMBER)
                .setRoles(roles)
                .setOptions(options)
                .setDataDigest(Tables.digest(frame.variables()))
                .build();
    }

    /** Makes the remaining checks that need no fit. */
    ValidateResponse dryRun(Cancellation cancellation) {
        Preview preview = Preview.of(study, AnalysisInput.question(options, cancellation));
        ValidateResponse.Builder out = ValidateResponse.newBuilder()
                .setProvenance(provenance())
                .setRows(AnalysisMessages.rows(study.selection()))
                .setPoints((int) size.points())
                .setMemoryBytes(size.bytes(batches));
        for (Preview.Part part : preview.parts()) {
            out.addSamples(Sample.newBuilder()
                    .setGroup(part.group())
                    .setMarker(part.marker())
                    .setRows(part.review().strata().stream()
                            .mapToInt(Review.Stratum::rows)
                            .sum())
                    .setRowsWithMarker(part.review().strata().stream()
                            .mapToInt(Review.Stratum::sampled)
                            .sum())
                    .setDesign(AnalysisMessages.design(part.review())
                            .clearCheckBasis()
                            .clearRisks()
                            .clearCovariates()));
        }
        preview.notices().forEach(notice -> out.addNotices(Notices.write(notice)));
        return out.build();
    }
}
