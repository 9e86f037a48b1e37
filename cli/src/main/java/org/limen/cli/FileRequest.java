package org.limen.cli;

import com.google.rpc.ErrorInfo;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.files.DataFile;
import org.limen.support.Errors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Direction;
import org.limen.v1.ResultFile;
import org.limen.v1.Roles;

/** An analysis of a file. The filters are applied as it is read, so answers and errors are put back in its terms. */
record FileRequest(DataFile data, Roles roles, AnalysisOptions options) {
    /** It can be made once. */
    AnalyzeRequest message(boolean details) {
        data.remarkOnNearMisses(
                options.getThresholdsList(), options.getInference().getDirection() != Direction.DIRECTION_BELOW);
        data.remarkOnUnits(Stream.of(
                        options.getThresholdsList(),
                        options.getBinEdgesList(),
                        options.getInference().getInterpolateAtList(),
                        options.hasVersusThreshold() ? List.of(options.getVersusThreshold()) : List.<Double>of())
                .flatMap(List::stream)
                .toList());
        return AnalyzeRequest.newBuilder()
                .setDetails(details)
                .setTable(data.takeTable())
                .setRoles(roles.toBuilder()
                        .setCompeting(data.competingColumn())
                        .setId(data.idColumn().orElse("")))
                .setOptions(options.toBuilder()
                        .clearWhere()
                        .clearSamplingStrata()
                        .addAllSamplingStrata(options.getSamplingStrataList().stream()
                                .map(name -> name.equals(roles.getOutcome())
                                                && !roles.getTime().isEmpty()
                                        ? DataFile.asWritten(name)
                                        : name)
                                .toList()))
                .build();
    }

    /** Refuses the answer of a server that cannot have understood the request. */
    AnalysisResult checked(AnalysisResult answer) {
        Roles sent = answer.getProvenance().getRoles();
        if (answer.getProvenance().getVersion().equals("0.1.0")
                && (!(sent.getCompeting() + sent.getObserved() + sent.getId()).isEmpty()
                        || sent.getMarkerWeightsCount()
                                        + options.getCutsCount()
                                        + options.getBins()
                                        + options.getBinEdgesCount()
                                > 0)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNSUPPORTED_VERSION,
                    "--server",
                    "it runs release 0.1.0, which ignores part of this request");
        }
        return answer;
    }

    /** What the server was not told: the filters, the rows that they left out, and the reader's notices. */
    AnalysisResult additions() {
        AnalysisResult.Builder added = AnalysisResult.newBuilder();
        added.getRowsBuilder().setFilteredOut(data.rowsLeftOut());
        added.getProvenanceBuilder()
                .setRoles(roles.toBuilder().setCompeting(data.competingColumn()))
                .setOptions(options);
        data.remarks()
                .forEach(remark ->
                        added.addNoticesBuilder().setCode(remark.code()).setMessage(remark.message()));
        return added.build();
    }

    /** Puts an answer into a file that holds the {@link #additions}. */
    static ResultFile complete(ResultFile draft, AnalysisResult answer) {
        AnalysisResult added = draft.getResult();
        AnalysisResult.Builder result = answer.toBuilder().addAllNotices(added.getNoticesList());
        result.getRowsBuilder()
                .setFilteredOut(added.getRows().getFilteredOut())
                .setTotal(answer.getRows().getTotal() + added.getRows().getFilteredOut());
        result.getProvenanceBuilder()
                .setRoles(added.getProvenance().getRoles())
                .getOptionsBuilder()
                .addAllWhere(added.getProvenance().getOptions().getWhereList())
                .clearSamplingStrata()
                .addAllSamplingStrata(added.getProvenance().getOptions().getSamplingStrataList());
        return draft.toBuilder().setResult(result).build();
    }

    RuntimeException explain(StatusRuntimeException failure) {
        ErrorInfo info = Errors.info(failure);
        String row = info.getMetadataOrDefault("row", "");
        String message = String.valueOf(failure.getStatus().getDescription());
        if (message.contains("the reference arm is empty") && options.getWhereCount() > 0) {
            return Errors.of(
                    failure.getStatus().getCode(),
                    info.getReason(),
                    message + " after the filters, which apply to both arms");
        }
        if (!row.matches("[1-9]\\d{0,8}") || !info.containsMetadata("column")) {
            return failure;
        }
        int index = Integer.parseInt(row) - 1;
        String column = info.getMetadataOrThrow("column");
        boolean sorts = column.equals(options.getBy())
                || column.equals(options.getReference().getColumn());
        return data.idColumn().equals(Optional.of(column))
                ? data.repeatedPerson(index)
                : InvalidInput.about(
                        InvalidInput.Reason.valueOf(info.getReason()),
                        column,
                        data.fileRow(index),
                        message.replace(", row " + row + ":", ", " + data.place(index) + ":")
                                + (sorts && message.endsWith("is blank")
                                        ? "; fill it in, or leave such rows out with --where "
                                                + Text.quote(column + "!=")
                                        : ""));
    }
}
