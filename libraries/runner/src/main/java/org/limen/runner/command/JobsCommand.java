package org.limen.runner.command;

import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.report.table.Sheet;
import org.limen.runner.Arguments;
import org.limen.runner.Finished;
import org.limen.runner.Option;
import org.limen.support.Enums;
import org.limen.v1.Job;
import org.limen.v1.RunOptions;

/** {@code limen jobs list}, {@code list-all}, {@code wait}, {@code cancel} and {@code delete}. */
public enum JobsCommand implements Command {
    LIST("Lists your jobs, newest first."),
    LIST_ALL("For an operator: lists every caller's jobs."),
    WAIT("Waits for a job, through any restart of the server, and gives what 'limen analyze' would have."),
    CANCEL("Stops a job, deletes its rows, and prints its state. One that has ended stays as it is."),
    DELETE("Deletes a job and its result, and stops it if it is running.");

    private final String summary;

    JobsCommand(String summary) {
        this.summary = summary;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public String summary() {
        return summary;
    }

    @Override
    public List<Option> options() {
        List<Option> options = new ArrayList<>(
                switch (this) {
                    case LIST, LIST_ALL -> List.of(Option.FORMAT);
                    case WAIT -> List.of(Option.FORMAT, Option.TABLE, Option.OUT, Option.EXPORT, Option.QUIET);
                    default -> List.of();
                });
        options.addAll(Command.under(Option.Topic.SERVER));
        options.removeAll(List.of(Option.DETACH, Option.REQUEST_ID));
        return options;
    }

    @Override
    public String help(Option option) {
        return option == Option.SERVER
                ? "The server that keeps the jobs."
                : lists() && option == Option.FORMAT ? Printing.TABLE_OR_CSV : option.help;
    }

    @Override
    public Optional<Operand> operand() {
        return lists() ? Optional.empty() : Optional.of(new Operand("ID", "The job.", true));
    }

    @Override
    public void run(Terminal terminal, Arguments arguments) throws IOException {
        RunOptions run = arguments.run();
        if (!terminal.workspace().hasServer(run)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD,
                    Option.SERVER.field,
                    "jobs are kept by a server; give its HOST:PORT");
        }
        try (LimenClient client = terminal.client(run)) {
            switch (this) {
                case LIST ->
                    list(terminal, Printing.wantsCsv(run), client.jobs().list());
                case LIST_ALL ->
                    list(terminal, Printing.wantsCsv(run), client.jobs().listAll());
                case WAIT -> await(terminal, client, arguments.file(), run);
                case CANCEL ->
                    terminal.out()
                            .println(Enums.shortName(
                                    client.jobs().cancel(arguments.file()).getState()));
                case DELETE -> client.jobs().delete(arguments.file());
            }
        }
    }

    private boolean lists() {
        return this == LIST || this == LIST_ALL;
    }

    private static void list(Terminal terminal, boolean csv, List<Job> jobs) throws IOException {
        Sheet sheet = Sheet.withHeaders(
                "id", "state", "percent", "attempts", "created", "expires", "request_id", "error", "owner", "release");
        for (Job job : jobs) {
            sheet.add(
                    job.getId(),
                    Enums.shortName(job.getState()),
                    (int) (100 * job.getProgress().getFraction()),
                    job.getAttempts(),
                    time(job.getCreateTime()),
                    job.hasExpireTime() ? time(job.getExpireTime()) : "",
                    job.getRequestId(),
                    job.getError().getReason(),
                    job.getOwner(),
                    job.getRelease());
        }
        if (csv) {
            sheet.writeCsv(terminal.out());
        } else {
            sheet.writeText(terminal.out());
        }
    }

    private static void await(Terminal terminal, LimenClient client, String id, RunOptions run) throws IOException {
        Printing printing = new Printing(run, terminal.workspace());
        Finished job;
        try (ProgressDisplay progress = new ProgressDisplay(terminal, run.getQuiet())) {
            if (!terminal.workspace().mayWait()) {
                Finished.requireDone(client, id, progress::update);
            }
            job = Finished.job(client, id, terminal.spelling(), progress::update);
        }
        printing.deliver(terminal, job);
    }

    private static String time(Timestamp time) {
        return Instant.ofEpochSecond(time.getSeconds()).toString();
    }
}
