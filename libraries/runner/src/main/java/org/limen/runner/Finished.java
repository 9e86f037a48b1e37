package org.limen.runner;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.limen.client.LimenClient;
import org.limen.core.message.Notice;
import org.limen.report.Content;
import org.limen.report.Exports;
import org.limen.report.ResultFiles;
import org.limen.report.ResultFolder;
import org.limen.v1.AnalysisResult;
import org.limen.v1.JobNote;
import org.limen.v1.Progress;
import org.limen.v1.ResultFile;

/**
 * A result, with what it takes to save it.
 *
 * @param asked the plan that gives it again; absent for a job that another program submitted
 * @param planFile the one that it was run from, which saving must not replace
 */
public record Finished(ResultFile file, Optional<Arguments> asked, Optional<Path> planFile) {
    public static Finished of(ResultFile file, Arguments asked) {
        return new Finished(file, Optional.of(asked), existing(asked.run().getPlan()));
    }

    /** Waits for a job, through any restart of its server. */
    public static Finished job(LimenClient client, String id, Spelling spelling, Consumer<Progress> onProgress) {
        AnalysisResult answer = spelling.respell(client.jobs().await(id, onProgress));
        try {
            JobNote note = Any.parseFrom(client.jobs().get(id).getAttachment()).unpack(JobNote.class);
            return new Finished(
                    FileAnalysis.complete(note.getDraft(), answer),
                    Arguments.ofWords(note.getFile(), note.getArgumentsList()),
                    existing(note.getPlanFile()));
        } catch (InvalidProtocolBufferException anotherProgramsJob) {
            return new Finished(
                    ResultFile.newBuilder()
                            .setFormatVersion(ResultFiles.FORMAT_VERSION)
                            .setCommand("limen jobs wait " + id)
                            .setSource("job " + id)
                            .setResult(answer)
                            .build(),
                    Optional.empty(),
                    Optional.empty());
        }
    }

    /** Writes the result's folder, with its plan, and returns the report's path. */
    public Path save(Path folder, Exports exports, Consumer<Notice> notices) throws IOException {
        Map<String, Content> plan = asked.isEmpty()
                ? Map.of()
                : Map.of(
                        PlanFile.nameIn(folder, planFile.orElse(null)),
                        Content.of(PlanFile.write(
                                asked.get(), folder, file.getResult().getProvenance())));
        return ResultFolder.write(folder, file, true, plan, exports, notices);
    }

    private static Optional<Path> existing(String name) {
        return Optional.of(Path.of(name)).filter(Files::isRegularFile);
    }
}
