package org.limen.files;

import com.google.common.base.Throwables;
import com.google.common.io.ByteStreams;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.files.format.Allowance;
import org.limen.files.format.FileLimits;
import org.limen.files.format.Formats;
import org.limen.files.format.Request;
import org.limen.files.format.TableRecords;
import org.limen.v1.Table;

/** A file, an upload or standard input. It can be read a second time unless it is a large pipe. */
public final class Source {
    private static final int KEPT_BYTES = 16 << 20;

    private static final Pattern ENDING = Pattern.compile("(?i)(?<=.)\\.[^.]*?(\\.gz)?$");

    private final String name;
    private final String alias;
    private final InputStream standardInput;
    private final Optional<Table> frame;
    final Allowance allowance;
    private @Nullable ByteString kept;

    /**
     * The name "-" means the data frame, if there is one, and otherwise {@code standardInput}.
     *
     * @param alias what its columns' names begin with among several files; empty for the file's name without its ending
     */
    public Source(String name, String alias, InputStream standardInput, Optional<Table> frame) {
        this(name, alias, standardInput, frame, Allowance.wholeHeap());
    }

    private Source(String name, String alias, InputStream standardInput, Optional<Table> frame, Allowance allowance) {
        this.allowance = allowance;
        this.frame = frame.filter(table -> name.equals("-"));
        this.name = name;
        this.alias = alias;
        this.standardInput = standardInput;
    }

    /** Bytes, or a data frame, that somebody sent. The name is only a label: nothing is opened by it. */
    public static Source uploaded(
            String name, String alias, ByteString bytes, Optional<Table> frame, Allowance allowance) {
        Source source = new Source(name, alias, InputStream.nullInputStream(), frame, allowance);
        source.kept = bytes;
        return source;
    }

    public String alias() {
        return !alias.isEmpty()
                ? alias
                : name.equals("-")
                        ? "data"
                        : ENDING.matcher(new File(name).getName()).replaceFirst("");
    }

    boolean isStandardInput() {
        return name.equals("-") && frame.isEmpty();
    }

    public boolean canBeReadAgain() {
        return kept != null || frame.isPresent() || file() != null;
    }

    /** Without its folder. */
    public String name() {
        return frame.isPresent()
                ? "the data frame" + (alias.isEmpty() ? "" : " " + alias)
                : name.equals("-") ? "standard input" : new File(name).getName();
    }

    void read(Request request, Consumer<Notice> notices, Formats.Sink sink) {
        try (InputStream in = open()) {
            if (frame.isPresent()) {
                sink.accept(new TableRecords(frame.get()));
            } else {
                Formats.read(
                        in,
                        file(),
                        request,
                        allowance,
                        notices,
                        records -> sink.accept(
                                records.isFreeForm() ? new SecondHeader(records, request.codes(), notices) : records));
            }
        } catch (FileNotFoundException e) {
            throw FileLimits.unreadable("cannot open " + e.getMessage());
        } catch (IOException | RuntimeException | StackOverflowError e) {
            // The formats' libraries report a damaged file with exceptions of every kind.
            Throwable cause = Throwables.getRootCause(e);
            Throwables.throwIfInstanceOf(cause, InvalidInput.class);
            Throwables.throwIfInstanceOf(cause, CancellationException.class);
            throw FileLimits.unreadable(Text.quote(name)
                    + (cause instanceof CharacterCodingException
                            ? " has bytes that are not valid in its encoding; check {reading.encoding}"
                            : " is damaged or cut short"));
        }
    }

    private InputStream open() throws IOException {
        if (frame.isPresent()) {
            return InputStream.nullInputStream();
        }
        if (kept != null) {
            return kept.newInput();
        }
        InputStream in = name.equals("-") ? standardInput : new FileInputStream(name);
        if (file() != null) {
            return in;
        }
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        ByteStreams.copy(ByteStreams.limit(in, KEPT_BYTES), start);
        kept = start.size() < KEPT_BYTES ? UnsafeByteOperations.unsafeWrap(start.toByteArray()) : null;
        return new SequenceInputStream(new ByteArrayInputStream(start.toByteArray()), in);
    }

    private @Nullable Path file() {
        return kept == null && !name.equals("-") && new File(name).isFile() ? Path.of(name) : null;
    }
}
