package org.limen.gateway.files;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.files.Source;
import org.limen.report.FileContent;
import org.limen.runner.Arguments;
import org.limen.runner.FilePieces;
import org.limen.runner.Folder;
import org.limen.runner.JoinWord;
import org.limen.runner.Option;
import org.limen.runner.PlanFile;
import org.limen.runner.Workspace;
import org.limen.v1.ResultFile;
import org.limen.v1.RunOptions;
import org.limen.v1.RunResponse;
import org.limen.v1.Table;

/**
 * A workspace that has only what its call sent, and sends back what is written to it.
 *
 * @param present the files that the caller's folder {@code out} holds, each with its first bytes
 */
record CallWorkspace(
        Uploads uploads, FrontDoor frontDoor, Map<String, ByteString> present, Consumer<RunResponse> events)
        implements Workspace {
    /** For a call that writes nothing. */
    CallWorkspace(Uploads uploads, FrontDoor frontDoor) {
        this(uploads, frontDoor, Map.of(), event -> {});
    }

    @Override
    public Arguments complete(Arguments given) {
        String name = given.run().getPlan();
        Arguments own = given.withPlainJoins(uploads.names()::contains);
        return uploads.resolved(
                name.isEmpty()
                        ? own
                        : own.over(
                                PlanFile.parse(name, uploads.content(name)).withPlainJoins(uploads.names()::contains)));
    }

    @Override
    public Source source(JoinWord word, Optional<Table> frame) {
        return uploads.source(word, frame);
    }

    @Override
    public ResultFile result(String name) {
        return uploads.result(name);
    }

    @Override
    public String lasting(String name) {
        return name;
    }

    @Override
    public Folder folder(Option option, String name) {
        return new CallersFolder(option.key() + "/", option == Option.OUT ? present : Map.of(), this);
    }

    @Override
    public void writeFile(String name, FileContent content) throws IOException {
        send(Option.OUT.key(), content);
    }

    @Override
    public boolean hasServer(RunOptions run) {
        return true;
    }

    @Override
    public boolean mayWait() {
        return false;
    }

    @Override
    public LimenClient client(RunOptions run, @Nullable String token) {
        if (run.hasServer()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    Option.SERVER.field,
                    "a gateway calls only its own front door");
        }
        return frontDoor.client();
    }

    private void send(String name, FileContent content) throws IOException {
        FilePieces.send(
                name,
                content,
                piece -> events.accept(RunResponse.newBuilder().setFile(piece).build()));
    }

    private record CallersFolder(String prefix, Map<String, ByteString> present, CallWorkspace call) implements Folder {
        @Override
        public void requireWritable() {
            // Only the caller can tell.
        }

        @Override
        public Set<String> names() {
            return present.keySet();
        }

        @Override
        public boolean exists() {
            return !present.isEmpty();
        }

        @Override
        public boolean begins(String name, String text) {
            return present.getOrDefault(name, ByteString.EMPTY).startsWith(ByteString.copyFromUtf8(text));
        }

        @Override
        public boolean isSame(String name, String path) {
            return path.endsWith(name);
        }

        @Override
        public String pathTo(String file) {
            return file;
        }

        @Override
        public void write(Map<String, FileContent> files, Predicate<String> stale) throws IOException {
            for (Map.Entry<String, FileContent> file : files.entrySet()) {
                call.send(prefix + file.getKey(), file.getValue());
            }
            names().stream()
                    .filter(name -> stale.test(name) && !files.containsKey(name))
                    .forEach(name -> call.events.accept(
                            RunResponse.newBuilder().setStale(prefix + name).build()));
        }
    }
}
