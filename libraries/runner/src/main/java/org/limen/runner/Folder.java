package org.limen.runner;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.limen.core.message.Notice;
import org.limen.report.Exports;
import org.limen.report.FileContent;
import org.limen.report.ResultFolder;

/** Where a result's files go. */
public interface Folder {
    /** Refuses one that could not be written to, so that a long run is not wasted. */
    void requireWritable();

    /** The files that it holds; none if it does not exist. */
    Set<String> names() throws IOException;

    boolean exists();

    /** Whether a file that it holds begins with this text. */
    boolean begins(String name, String text) throws IOException;

    /** Whether a file that it holds could be the one at {@code path}. */
    boolean isSame(String name, String path) throws IOException;

    /** How a plan in this folder names a data file. */
    String pathTo(String file);

    /** Writes the files, and removes any other whose name is {@code stale}. */
    void write(Map<String, FileContent> files, Predicate<String> stale) throws IOException;

    /** Writes a result's files, and says if exports from before are left among them. */
    default void writeResult(Map<String, FileContent> files, Consumer<Notice> notices) throws IOException {
        write(files, ResultFolder::isOptional);
        Exports.leftOver(Sets.difference(names(), files.keySet())).ifPresent(notices);
    }
}
