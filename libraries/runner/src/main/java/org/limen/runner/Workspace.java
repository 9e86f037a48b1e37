package org.limen.runner;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.limen.client.LimenClient;
import org.limen.files.Source;
import org.limen.report.FileContent;
import org.limen.v1.ResultFile;
import org.limen.v1.RunOptions;
import org.limen.v1.Table;

/** Where a command finds its files and its engine, and leaves what it writes: this machine, or one call to a gateway. */
public interface Workspace {
    /** With what the plan file adds, if they name one. */
    Arguments complete(Arguments given);

    /** A data file, or for the name {@code -} the data frame. */
    Source source(JoinWord word, Optional<Table> frame);

    ResultFile result(String name);

    /** A file's name as it would still hold from another folder. */
    String lasting(String name);

    /** The folder that {@code option} calls {@code name}. */
    Folder folder(Option option, String name);

    /** Writes the one file that {@link Option#OUT} names. */
    void writeFile(String name, FileContent content) throws IOException;

    boolean hasServer(RunOptions run);

    /** Whether a command may wait for a job. On a gateway that would keep a slot from others. */
    boolean mayWait();

    LimenClient client(RunOptions run, @Nullable String token);
}
