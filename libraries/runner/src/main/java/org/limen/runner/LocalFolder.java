package org.limen.runner;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.report.FileContent;
import org.limen.report.WholeFiles;

/** A folder on this machine. */
record LocalFolder(Path path) implements Folder {
    @Override
    public void requireWritable() {
        WholeFiles.requireWritable(path);
    }

    @Override
    public Set<String> names() throws IOException {
        if (!exists()) {
            return Set.of();
        }
        try (Stream<Path> entries = Files.list(path)) {
            return entries.filter(Files::isRegularFile)
                    .map(entry -> String.valueOf(entry.getFileName()))
                    .collect(Collectors.toSet());
        }
    }

    @Override
    public boolean exists() {
        return Files.isDirectory(path);
    }

    @Override
    public boolean begins(String name, String text) throws IOException {
        try (InputStream in = Files.newInputStream(path.resolve(name))) {
            return new String(in.readNBytes(text.length()), StandardCharsets.UTF_8).equals(text);
        }
    }

    @Override
    public boolean isSame(String name, String other) throws IOException {
        return Files.isRegularFile(Path.of(other)) && Files.isSameFile(path.resolve(name), Path.of(other));
    }

    /** A link keeps its own name, since its columns may go by that; but /dev/stdin does not. A pipe becomes "-". */
    @Override
    public String pathTo(String name) {
        Path file = Path.of(name);
        try {
            if (!Files.isRegularFile(file)) {
                return "-";
            }
            return Files.createDirectories(path)
                    .toRealPath()
                    .relativize(
                            file.startsWith("/dev")
                                    ? file.toRealPath()
                                    : file.toAbsolutePath()
                                            .resolveSibling("")
                                            .toRealPath()
                                            .resolve(file.getFileName()))
                    .toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(Map<String, FileContent> files, Predicate<String> stale) throws IOException {
        WholeFiles.writeFiles(path, files, stale);
    }
}
