package org.limen.runner;

import com.google.protobuf.ByteString;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.files.Source;
import org.limen.report.FileContent;
import org.limen.report.ResultFiles;
import org.limen.report.WholeFiles;
import org.limen.v1.ResultFile;
import org.limen.v1.RunOptions;
import org.limen.v1.Table;

/** This machine's files, and the engine that a run's options name. */
public record LocalWorkspace(InputStream standardInput) implements Workspace {
    @Override
    public Arguments complete(Arguments given) {
        String name = given.run().getPlan();
        Arguments own = withPlainJoins(given, Path.of("plan"));
        if (name.isEmpty()) {
            return own;
        }
        Path plan = Path.of(name);
        try (InputStream in = Files.newInputStream(plan)) {
            Arguments saved = PlanFile.parse(name, ByteString.copyFrom(in.readNBytes(PlanFile.LARGEST + 1)));
            return own.over(withPlainJoins(saved, plan).moved(file -> beside(plan, file)));
        } catch (IOException e) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNREADABLE_FILE, Option.PLAN.field, Text.quote(name) + " cannot be opened");
        }
    }

    @Override
    public Source source(JoinWord word, Optional<Table> frame) {
        return new Source(word.file(), word.name(), standardInput, frame);
    }

    @Override
    public ResultFile result(String name) {
        return ResultFiles.read(Path.of(name));
    }

    @Override
    public String lasting(String name) {
        return Path.of(name).toAbsolutePath().toString();
    }

    @Override
    public Folder folder(Option option, String name) {
        return new LocalFolder(Path.of(name));
    }

    @Override
    public void writeFile(String name, FileContent content) throws IOException {
        Path path = Path.of(name).toAbsolutePath();
        WholeFiles.writeFiles(
                path.resolveSibling(""), Map.of(String.valueOf(path.getFileName()), content), stale -> false);
    }

    @Override
    public boolean hasServer(RunOptions run) {
        return run.hasServer();
    }

    @Override
    public boolean mayWait() {
        return true;
    }

    @Override
    public LimenClient client(RunOptions run, @Nullable String token) {
        return Clients.open(run, token);
    }

    private static Arguments withPlainJoins(Arguments arguments, Path neighbour) {
        return arguments.withPlainJoins(word -> new File(neighbour.toFile().getParentFile(), word).isFile());
    }

    private static String beside(Path plan, String file) {
        Path joined = plan.resolveSibling(file);
        try {
            // Through a linked folder, removing ".." by the names alone would lead elsewhere.
            return (Files.isSameFile(joined, joined.normalize()) ? joined.normalize() : joined).toString();
        } catch (IOException e) {
            return joined.toString();
        }
    }
}
