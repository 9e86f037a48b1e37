package org.limen.runner;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import io.grpc.Status;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.limen.client.LimenClient;
import org.limen.core.message.Notice;
import org.limen.report.Content;
import org.limen.report.Exports;
import org.limen.report.FileContent;
import org.limen.report.ResultFiles;
import org.limen.report.ResultFolder;
import org.limen.support.Errors;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Job;
import org.limen.v1.JobNote;
import org.limen.v1.Progress;
import org.limen.v1.ResultFile;

/**
 * A result, with what it takes to save it.
 *
 * @param asked the plan that gives it again; absent for a job that another program submitted
 * @param planFile the one that it was run from, which saving must not replace; or empty
 */
public record Finished(ResultFile file, Optional<Arguments> asked, String planFile) {
    public static Finished of(ResultFile file, Arguments asked) {
        return new Finished(file, Optional.of(asked), asked.run().getPlan());
    }

    /** Waits for a job, through any restart of its server. */
    public static Finished job(LimenClient client, String id, Spelling spelling, Consumer<Progress> onProgress) {
        AnalysisResult answer = spelling.respell(client.jobs().await(id, onProgress));
        try {
            JobNote note = Any.parseFrom(client.jobs().get(id).getAttachment()).unpack(JobNote.class);
            return new Finished(
                    FileAnalysis.complete(note.getDraft(), answer),
                    Arguments.ofWords(note.getFile(), note.getArgumentsList()),
                    note.getPlanFile());
        } catch (InvalidProtocolBufferException anotherProgramsJob) {
            return new Finished(
                    ResultFile.newBuilder()
                            .setFormatVersion(ResultFiles.FORMAT_VERSION)
                            .setCommand("limen jobs wait " + id)
                            .setSource("job " + id)
                            .setResult(answer)
                            .build(),
                    Optional.empty(),
                    "");
        }
    }

    /** Refuses a job that has not ended, after saying how far it has come. */
    public static void requireDone(LimenClient client, String id, Consumer<Progress> onProgress) {
        Job job = client.jobs().get(id).getJob();
        if (!job.getDone()) {
            onProgress.accept(job.getProgress());
            throw Errors.of(Status.Code.FAILED_PRECONDITION, "JOB_NOT_DONE", "the job has not ended yet");
        }
    }

    /** Writes the result's folder, with its plan. */
    public void save(Folder folder, Exports exports, Consumer<Notice> notices) throws IOException {
        Map<String, FileContent> files = ResultFolder.files(file, exports, notices);
        if (asked.isPresent()) {
            files.put(PlanFile.nameIn(folder, planFile), plan(asked.get().moved(folder::pathTo)));
        }
        folder.writeResult(files, notices);
    }

    /** The plan file, with its data named as they were given. */
    public Optional<FileContent> plan() {
        return asked.map(this::plan);
    }

    private FileContent plan(Arguments plan) {
        return Content.of(PlanFile.write(plan, file.getResult().getProvenance()))
                .inUtf8();
    }
}
