package org.limen.runner.command;

import com.google.common.base.Strings;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.limen.client.LimenClient;
import org.limen.core.message.Text;
import org.limen.files.Source;
import org.limen.report.FileContent;
import org.limen.runner.FilePieces;
import org.limen.runner.JoinWord;
import org.limen.runner.LocalWorkspace;
import org.limen.runner.SharedNotices;
import org.limen.runner.Spelling;
import org.limen.runner.Workspace;
import org.limen.support.Notices;
import org.limen.v1.Notice;
import org.limen.v1.RunOptions;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/**
 * Where a command reads and writes.
 *
 * @param interactive whether standard error is a terminal, on which a line can be redrawn
 * @param caller present when a package runs the command, in place of a person
 */
public record Terminal(
        Workspace workspace, PrintWriter out, PrintWriter err, boolean interactive, Optional<Caller> caller) {
    /** A package's request, and its ear for what would go to standard error. */
    public record Caller(RunRequest request, Consumer<RunResponse> events, Consumer<StatusRuntimeException> failure) {}

    public Terminal(InputStream in, PrintWriter out, PrintWriter err, boolean interactive) {
        this(new LocalWorkspace(in), out, err, interactive, Optional.empty());
    }

    public static Terminal of(Workspace workspace, Caller caller, Writer out) {
        return new Terminal(
                workspace, new PrintWriter(out), new PrintWriter(Writer.nullWriter()), false, Optional.of(caller));
    }

    /** Empty unless a package runs the command. */
    RunRequest request() {
        return caller.map(Caller::request).orElse(RunRequest.getDefaultInstance());
    }

    public Spelling spelling() {
        return request().getCommand().isEmpty() ? Spelling.FLAGS : Spelling.ARGUMENTS;
    }

    Source source(JoinWord word) {
        return workspace.source(
                word,
                caller.map(Caller::request)
                        .map(request -> word.name().isEmpty() && request.hasTable()
                                ? request.getTable()
                                : request.getJoinedTablesMap().get(word.name())));
    }

    public LimenClient client(RunOptions run) {
        return workspace.client(run, token());
    }

    private @Nullable String token() {
        return caller.isPresent()
                ? Strings.emptyToNull(caller.get().request().getToken())
                : System.getenv("LIMEN_TOKEN");
    }

    /** Writes one line to standard error. */
    public void say(String message) {
        err.println(Text.printable(message));
        err.flush();
    }

    public void warn(org.limen.core.message.Notice notice) {
        warn(List.of(spelling().respell(Notices.write(notice))), List.of());
    }

    /** Shows notices, which may be about these markers. */
    public void warn(List<Notice> notices, List<String> markers) {
        for (Notice notice : notices) {
            say("warning: " + notice.getMessage());
            tell(RunResponse.newBuilder().setNotice(notice));
        }
        if (spelling() == Spelling.ARGUMENTS) {
            SharedNotices.merged(notices, markers)
                    .forEach(notice -> tell(RunResponse.newBuilder().setWarning(notice)));
        }
    }

    /** Sends a package some of a result's files. */
    void send(Map<String, FileContent> files) throws IOException {
        for (Map.Entry<String, FileContent> file : files.entrySet()) {
            FilePieces.send(
                    "result/" + file.getKey(),
                    file.getValue(),
                    piece -> tell(RunResponse.newBuilder().setFile(piece)));
        }
    }

    void tell(RunResponse.Builder event) {
        caller.ifPresent(program -> program.events().accept(event.build()));
    }
}
