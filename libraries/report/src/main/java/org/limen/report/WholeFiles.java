package org.limen.report;

import com.google.common.collect.Maps;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.function.Predicate;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** Writes a set of files so that a failure leaves the earlier ones as they were. */
public final class WholeFiles {
    private WholeFiles() {}

    /** Refuses a folder that could not be written to, so that a long run is not wasted. */
    public static void requireWritable(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "run.out",
                    Text.quote(existing.toString()) + " is not a folder that can be written to");
        }
    }

    /** The same as {@link #writeFiles}, for text. */
    public static void write(Path folder, Map<String, Content> files, Predicate<String> stale) throws IOException {
        writeFiles(folder, Maps.transformValues(files, Content::inUtf8), stale);
    }

    /**
     * All files are written aside first and then renamed into place.
     *
     * @param stale picks the names of an earlier run's files, which are removed unless they are replaced
     */
    public static void writeFiles(Path folder, Map<String, FileContent> files, Predicate<String> stale)
            throws IOException {
        requireWritable(folder);
        for (String name : files.keySet()) {
            if (Files.isDirectory(folder.resolve(name))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "run.out",
                        Text.quote(folder.resolve(name).toString()) + " is a folder");
            }
        }
        Path staging = Files.createTempDirectory(Files.createDirectories(folder), ".limen-");
        try {
            for (Map.Entry<String, FileContent> file : files.entrySet()) {
                try (OutputStream out =
                        new BufferedOutputStream(Files.newOutputStream(staging.resolve(file.getKey())))) {
                    file.getValue().save(out);
                }
            }
            for (String name : files.keySet()) {
                Files.move(staging.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            }
            remove(folder, name -> stale.test(name) && !files.containsKey(name));
        } catch (IOException e) {
            throw new IOException("could not write to " + Text.quote(folder.toString()) + ": " + e.getMessage(), e);
        } finally {
            remove(staging, name -> true);
            Files.delete(staging);
        }
    }

    private static void remove(Path folder, Predicate<String> chosen) throws IOException {
        try (DirectoryStream<Path> entries =
                Files.newDirectoryStream(folder, path -> chosen.test(String.valueOf(path.getFileName())))) {
            for (Path entry : entries) {
                Files.delete(entry);
            }
        }
    }
}
