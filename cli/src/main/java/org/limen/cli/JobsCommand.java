package org.limen.cli;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.report.ResultFiles;
import org.limen.report.table.Sheet;
import org.limen.support.Enums;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Job;
import org.limen.v1.JobNote;
import org.limen.v1.ResultFile;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code limen jobs}. */
@Command(description = "Lists, waits for, cancels or deletes the jobs that 'limen analyze --detach' gave a server.")
final class JobsCommand {
    private final Terminal terminal;

    JobsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Command(name = "list", description = "Lists your jobs, newest first.")
    void list(
            @Option(
                            names = "--format",
                            paramLabel = "NAME",
                            defaultValue = "table",
                            description = "table (default) or csv.")
                    String format,
            @Mixin ConnectionFlags connection)
            throws IOException {
        boolean csv = Flags.plainChoice("--format", format, InspectCommand.Format.class) == InspectCommand.Format.CSV;
        Sheet sheet =
                Sheet.withHeaders("id", "state", "percent", "attempts", "created", "expires", "request_id", "error");
        try (LimenClient client = open(connection)) {
            for (Job job : client.jobs().list()) {
                sheet.add(
                        job.getId(),
                        Enums.shortName(job.getState()),
                        (int) (100 * job.getProgress().getFraction()),
                        job.getAttempts(),
                        time(job.getCreateTime()),
                        job.hasExpireTime() ? time(job.getExpireTime()) : "",
                        job.getRequestId(),
                        job.getError().getReason());
            }
        }
        if (csv) {
            sheet.writeCsv(terminal.out());
        } else {
            sheet.writeText(terminal.out());
        }
    }

    @Command(
            name = "wait",
            description =
                    "Waits for a job, through any restart of the server, and gives what 'limen analyze' would have.")
    void await(
            @Parameters(paramLabel = "ID", description = "The job.") String id,
            @Option(names = "--quiet", description = "Show no progress.") boolean quiet,
            @Mixin OutputFlags output,
            @Mixin ConnectionFlags connection)
            throws IOException {
        var unused = output.printer();
        Optional<JobNote> note;
        AnalysisResult answer;
        try (ProgressDisplay progress = new ProgressDisplay(terminal, quiet);
                LimenClient client = open(connection)) {
            answer = client.jobs().await(id, event -> progress.update(event.getFraction(), event.getStage()));
            note = note(client.jobs().get(id).getAttachment());
        }
        ResultFile file = note.map(own -> FileRequest.complete(own.getDraft(), answer))
                .orElseGet(() -> ResultFile.newBuilder()
                        .setFormatVersion(ResultFiles.FORMAT_VERSION)
                        .setCommand("limen jobs wait " + id)
                        .setSource("job " + id)
                        .setResult(answer)
                        .build());
        output.deliver(
                terminal,
                file,
                note.flatMap(this::plan),
                note.map(own -> Path.of(own.getPlanFile()))
                        .filter(Files::isRegularFile)
                        .orElse(null));
    }

    @Command(
            name = "cancel",
            description = "Stops a job, deletes its rows, and prints its state. One that has ended stays as it is.")
    void cancel(@Parameters(paramLabel = "ID", description = "The job.") String id, @Mixin ConnectionFlags connection) {
        try (LimenClient client = open(connection)) {
            terminal.out().println(Enums.shortName(client.jobs().cancel(id).getState()));
        }
    }

    @Command(name = "delete", description = "Deletes a job and its result, and stops it if it is running.")
    void delete(@Parameters(paramLabel = "ID", description = "The job.") String id, @Mixin ConnectionFlags connection) {
        try (LimenClient client = open(connection)) {
            client.jobs().delete(id);
        }
    }

    private LimenClient open(ConnectionFlags connection) {
        if (connection.server == null) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD, "--server", "jobs are kept by a server; give its HOST:PORT");
        }
        return connection.open(1, terminal.token());
    }

    /** Absent if another program submitted the job. */
    private static Optional<JobNote> note(ByteString attachment) {
        try {
            return Optional.of(Any.parseFrom(attachment).unpack(JobNote.class));
        } catch (InvalidProtocolBufferException e) {
            return Optional.empty();
        }
    }

    /** Absent if a later release submitted it with options that this one lacks. */
    private Optional<Plan> plan(JobNote note) {
        try {
            return Optional.of(Plan.of(
                    note.getFile(),
                    new CommandLine(new AnalyzeCommand(terminal))
                            .setExpandAtFiles(false)
                            .parseArgs(note.getArgumentsList().toArray(String[]::new))));
        } catch (CommandLine.ParameterException e) {
            return Optional.empty();
        }
    }

    private static String time(Timestamp time) {
        return Instant.ofEpochSecond(time.getSeconds()).toString();
    }
}
