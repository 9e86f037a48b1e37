package org.limen.runner;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.files.DataFile;
import org.limen.files.Source;
import org.limen.report.Content;
import org.limen.report.DetailFiles;
import org.limen.report.JoinSentences;
import org.limen.report.ResultFiles;
import org.limen.support.Errors;
import org.limen.support.Notices;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Detail;
import org.limen.v1.Direction;
import org.limen.v1.FigureStyle;
import org.limen.v1.Job;
import org.limen.v1.JobNote;
import org.limen.v1.Notice;
import org.limen.v1.Plan;
import org.limen.v1.Progress;
import org.limen.v1.Reading;
import org.limen.v1.ResultFile;
import org.limen.v1.Roles;
import org.limen.v1.RowCounts;
import org.limen.v1.RunOptions;
import org.limen.v1.ValidateResponse;

/**
 * One plan's analysis of a file. The filters are applied as the file is read, so answers and errors are put back in the
 * file's terms.
 */
public final class FileAnalysis {
    private final Arguments asked;
    private final Spelling spelling;
    private final DataFile data;
    private final AnalyzeRequest request;

    /** The result, with only what the server is not told: the filters, the rows that they left out, and the reader's notices. */
    private final ResultFile draft;

    private FileAnalysis(
            Arguments asked, List<Source> sources, Optional<Source> other, Spelling spelling, String call) {
        this.asked = asked;
        this.spelling = spelling;
        Plan plan = asked.plan();
        Roles roles = Plans.roles(plan);
        AnalysisOptions wanted = Plans.options(plan);
        Reading reading = plan.getReading();
        Optional<BridgeFile> bridge = other.map(source -> BridgeFile.read(source, sources, reading, roles, wanted));
        AnalysisOptions options = bridge.map(BridgeFile::ofTrial).orElse(wanted);
        ResultFile.Builder file = ResultFile.newBuilder()
                .setFormatVersion(ResultFiles.FORMAT_VERSION)
                .setCommand(asked.command())
                .setSource(sources.get(0).name())
                .setStart(reading.getStart())
                .setLog10Markers(reading.getLog10() || reading.getMarkerIsLog10());
        file.getResultBuilder().getProvenanceBuilder().setRoles(roles).setOptions(options);
        data = DataFile.read(sources, ReadingRules.options(reading, roles, options));
        data.warnOfNearMisses(
                options.getThresholdsList(), options.getInference().getDirection() != Direction.DIRECTION_BELOW);
        data.warnOfUnits(Plans.markerValues(plan));
        AnalyzeRequest own = request(data, roles, withAssay(options, data.assayLimits(), file.getLog10Markers()));
        request = bridge.map(each -> each.addTo(own, wanted.getCutsList())).orElse(own);
        bridge.ifPresent(each -> file.setBridge(each.name()));
        if (!call.isEmpty()) {
            file.setCall(call);
        }

        AnalysisResult.Builder added = file.getResultBuilder();
        added.getRowsBuilder().setFilteredOut(data.rowsLeftOut());
        added.getProvenanceBuilder().getRolesBuilder().setCompeting(data.competingColumn());
        Stream.concat(data.notices().stream(), bridge.stream().flatMap(each -> each.file().notices().stream()))
                .forEach(notice -> added.addNotices(spelling.respell(Notices.write(notice))));
        file.setStartIsDate(data.startIsDate())
                .setRowsMerged(data.rowsMerged())
                .addAllJoins(data.joins())
                .putAllLabels(data.labels())
                .setStyle(data.assayLimits())
                .putAllLabels(ReadingRules.labels(reading, roles));
        draft = Styles.apply(plan.getStyle(), file).build();
    }

    /**
     * Checks the plan, and reads the files. The first is opened with no name of its own.
     *
     * @param call what repeats the run in R or Python; or empty
     */
    public static FileAnalysis read(Arguments asked, Function<JoinWord, Source> open, Spelling spelling, String call) {
        Plan plan = asked.plan();
        List<Source> sources = Stream.concat(
                        Stream.of(new JoinWord("", asked.file())),
                        plan.getReading().getJoinList().stream().map(JoinWord::of))
                .map(open)
                .toList();
        Optional<Source> other = Optional.of(plan.getReading().getBridge())
                .filter(name -> !name.isEmpty())
                .map(name -> open.apply(new JoinWord(name.equals("-") ? BridgeFile.FRAME : "bridge", name)));
        try {
            return new FileAnalysis(asked, sources, other, spelling, call);
        } catch (InvalidInput fault) {
            Arguments divided = asked.withLabelsDivided();
            if (fault.fieldPath().equals(Option.COMPETING.field)
                    && !divided.equals(asked)
                    && sources.stream().allMatch(Source::canBeReadAgain)) {
                try {
                    return new FileAnalysis(divided, sources, other, spelling, call);
                } catch (InvalidInput neither) {
                    throw fault;
                }
            }
            List<String> names = fault.reason() != InvalidInput.Reason.UNKNOWN_COLUMN
                    ? List.of()
                    : DataFile.columnNames(
                            sources, ReadingRules.options(plan.getReading(), Plans.roles(plan), Plans.options(plan)));
            Arguments mended = names.isEmpty() ? asked : new WholeNames(names).mend(asked);
            // Only now that a pipe has been read is it known which study has the column of groups.
            if (mended.equals(asked) && (other.isEmpty() || names.isEmpty())) {
                throw fault;
            }
            return new FileAnalysis(mended, sources, other, spelling, call);
        }
    }

    /** As they were understood. */
    public Arguments arguments() {
        return asked;
    }

    /** The reader's. */
    public List<Notice> notices() {
        return draft.getResult().getNoticesList();
    }

    /** The joins and the size of the work that a dry run found, in sentences. */
    public List<String> summary(ValidateResponse answer) {
        RowCounts rows = answer.getRows();
        return Stream.concat(
                        draft.getJoinsList().stream().map(join -> Text.printable(JoinSentences.of(join))),
                        Stream.of("The analysis would take " + Text.count(rows.getAnalyzed(), "row")
                                + (rows.getReference() == 0
                                        ? ""
                                        : " and " + Text.count(rows.getReference(), "reference row"))
                                + ", give up to " + Text.count(answer.getPoints(), "estimate") + ", and need about "
                                + (1 + (answer.getMemoryBytes() >> 20)) + " MiB."))
                .toList();
    }

    /** Runs it, and writes each row's values to the folder {@code details} if there is one. */
    public ResultFile run(LimenClient client, Consumer<Progress> onProgress, Optional<Folder> details)
            throws IOException {
        List<Detail> pieces = new ArrayList<>();
        AnalysisResult answer = call(() -> client.analyze(
                request.toBuilder().setDetails(details.isPresent()).build(), onProgress, pieces::add));
        OlderServers.check(answer.getProvenance().getVersion(), request);
        if (details.isPresent()) {
            details.get()
                    .write(
                            Maps.transformValues(new DetailFiles(pieces, data::fileRow).files(), Content::inUtf8),
                            stale -> false);
        }
        return complete(draft, spelling.respell(answer));
    }

    /** Checks everything up to the first fit. */
    public ValidateResponse validate(LimenClient client) {
        ValidateResponse answer = call(() -> client.validate(request));
        return answer.toBuilder()
                .clearNotices()
                .addAllNotices(
                        answer.getNoticesList().stream().map(spelling::respell).toList())
                .addAllNotices(notices())
                .build();
    }

    /** Submits a job, with what {@link Finished#job} needs to complete its result. */
    public Job submit(LimenClient client, Workspace workspace, String requestId) {
        RunOptions run = asked.run();
        Arguments anywhere = asked.moved(workspace::lasting);
        JobNote note = JobNote.newBuilder()
                .setDraft(draft)
                .setFile(anywhere.file())
                .addAllArguments(anywhere.words())
                .setPlanFile(run.getPlan().isEmpty() ? "" : workspace.lasting(run.getPlan()))
                .build();
        return call(
                () -> client.jobs().submit(request, requestId, Any.pack(note).toByteString()));
    }

    /** Puts a server's answer into a draft. */
    static ResultFile complete(ResultFile draft, AnalysisResult answer) {
        AnalysisResult added = draft.getResult();
        AnalysisResult.Builder result = answer.toBuilder().addAllNotices(added.getNoticesList());
        result.getRowsBuilder()
                .setFilteredOut(added.getRows().getFilteredOut())
                .setTotal(answer.getRows().getTotal()
                        + draft.getRowsMerged()
                        + added.getRows().getFilteredOut());
        result.getProvenanceBuilder()
                .setRoles(added.getProvenance().getRoles())
                .getOptionsBuilder()
                .addAllWhere(added.getProvenance().getOptions().getWhereList())
                .clearSamplingStrata()
                .addAllSamplingStrata(added.getProvenance().getOptions().getSamplingStrataList());
        return draft.toBuilder().setResult(result).build();
    }

    /** Some analyses need what only the file and the rules for reading it say. The limits come in natural units. */
    private static AnalysisOptions withAssay(AnalysisOptions options, FigureStyle limits, boolean logarithmic) {
        if (!options.getSummaries()
                && !options.getCorrelates()
                && !options.getMediation()
                && options.getShiftsCount() == 0) {
            return options;
        }
        AnalysisOptions.Builder told = options.toBuilder().setLog10Markers(logarithmic);
        limits.getLowerLimitsMap().forEach((marker, limit) -> {
            if (!logarithmic || limit > 0) {
                told.putLowerLimits(marker, logarithmic ? Math.log10(limit) : limit);
            }
        });
        return told.build();
    }

    private static AnalyzeRequest request(DataFile data, Roles roles, AnalysisOptions options) {
        List<String> strata = options.getSamplingStrataList().stream()
                .map(name ->
                        name.equals(roles.getOutcome()) && !roles.getTime().isEmpty() ? DataFile.asWritten(name) : name)
                .toList();
        return AnalyzeRequest.newBuilder()
                .setTable(data.takeTable())
                .setRoles(roles.toBuilder()
                        .setCompeting(data.competingColumn())
                        .setId(data.idColumn().orElse("")))
                .setOptions(
                        options.toBuilder().clearWhere().clearSamplingStrata().addAllSamplingStrata(strata))
                .build();
    }

    private <T> T call(Supplier<T> call) {
        try {
            return call.get();
        } catch (StatusRuntimeException e) {
            throw inTermsOfFile(e);
        }
    }

    private RuntimeException inTermsOfFile(StatusRuntimeException failure) {
        ErrorInfo info = Errors.info(failure);
        AnalysisOptions options = draft.getResult().getProvenance().getOptions();
        String message = String.valueOf(failure.getStatus().getDescription());
        if (info.getReason().equals(InvalidInput.Reason.NO_ROWS.name())
                && info.getMetadataOrDefault("field", "").equals(Option.REFERENCE.field)
                && options.getWhereCount() > 0) {
            return Errors.reworded(failure, message + " after the filters, which apply to both arms");
        }
        int row = Failures.row(info) - 1;
        String column = info.getMetadataOrDefault("column", "");
        if (row < 0
                && info.getReason().equals(InvalidInput.Reason.OUT_OF_RANGE.name())
                && !column.isEmpty()
                && column.equals(request.getRoles().getTime())
                && draft.getStart().isEmpty()) {
            return InvalidInput.about(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    column,
                    -1,
                    problem(info, message)
                            + ". If they are dates or ages, name the column at which follow-up began in {reading.start}");
        }
        if (row < 0 || column.isEmpty()) {
            return failure;
        }
        if (data.idColumn().equals(Optional.of(column))) {
            return data.repeatedPerson(row);
        }
        InvalidInput.Reason reason = InvalidInput.Reason.valueOf(info.getReason());
        boolean sorts = column.equals(options.getBy())
                || column.equals(options.getReference().getColumn());
        return data.fault(
                reason,
                column,
                row,
                problem(info, message)
                        + (sorts && reason == InvalidInput.Reason.MISSING_VALUE && !data.isJoined(column)
                                ? "; fill it in, or leave such rows out with {options.where} "
                                        + Text.quote(column + "!=")
                                : ""));
    }

    private String problem(ErrorInfo info, String message) {
        return spelling.respell(
                info.getMetadataOrDefault("problem", message),
                Splitter.on(',').splitToList(info.getMetadataOrDefault("mentions", "")));
    }
}
