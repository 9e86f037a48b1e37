package org.limen.support.net;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.limen.core.message.InvalidInput;

/** A value made from files, and made again when their bytes change. A change that cannot be used leaves the old value. */
public final class Reloading<T> implements Supplier<T> {
    /** A server passes this logger's lines to its own log. */
    public static final Logger LOG = Logger.getLogger("limen.credentials");

    private static final long CHECK_NANOS = 1_000_000_000;

    private final List<Path> files;
    private final Function<List<ByteString>, T> parser;
    private List<ByteString> seen;
    private T value;
    private long checked = System.nanoTime();

    /** {@code parser} takes each file's bytes, and throws {@link InvalidInput} if they cannot be used. */
    public Reloading(List<Path> files, Function<List<ByteString>, T> parser) {
        this.files = files;
        this.parser = parser;
        seen = read(files);
        value = parser.apply(seen);
    }

    @Override
    public synchronized T get() {
        if (System.nanoTime() - checked > CHECK_NANOS) {
            checked = System.nanoTime();
            List<ByteString> before = seen;
            try {
                seen = List.of();
                seen = read(files);
                if (!seen.equals(before)) {
                    value = parser.apply(seen);
                    LOG.info("reloaded " + files);
                }
            } catch (InvalidInput e) {
                if (!seen.equals(before)) {
                    LOG.warning("the old credentials stay in use: " + e.getMessage());
                }
            }
        }
        return value;
    }

    static List<ByteString> read(List<Path> files) {
        List<ByteString> contents = new ArrayList<>();
        for (Path file : files) {
            try {
                contents.add(ByteString.copyFrom(Files.readAllBytes(file)));
            } catch (IOException e) {
                throw Credentials.unreadable(file);
            }
        }
        return contents;
    }
}
