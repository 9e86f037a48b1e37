package org.limen.files.format;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;

/** Opens a file as the format that its first bytes show, whatever its name. */
public final class Formats {
    /** The first that matches is used. Text has no signature, so it comes last. */
    private static final List<Format> ALL = List.of(
            new TransportRecords.Xpt(),
            new ExcelRecords.Xlsx(),
            new SasRecords.Sas7bdat(),
            new ParquetRecords.Parquet(),
            new JsonRecords.DatasetJson(),
            new DelimitedRecords.Delimited());

    private static final int START = 32;

    /** Takes a file's rows. */
    public interface Sink {
        void accept(Records records) throws IOException;
    }

    private Formats() {}

    /** Gives the rows to {@code sink}. {@code file} is where the bytes come from, if it can be read in any order. */
    public static void read(
            InputStream bytes,
            @Nullable Path file,
            Request request,
            Allowance allowance,
            Consumer<Notice> notices,
            Sink sink)
            throws IOException {
        try (Input input = new Input(bytes, file, request, allowance, notices)) {
            String start = peek(input.stream(), START);
            try (Records records = Stream.concat(Stream.of(ForeignFormat.values()), ALL.stream())
                    .filter(format -> format.matches(start))
                    .findFirst()
                    .orElseThrow()
                    .open(input)) {
                sink.accept(records);
            }
        }
    }

    static ByteBuffer bytes(FileChannel file, long position, int count) throws IOException {
        if (position < 0 || count > file.size() - position) {
            throw new EOFException();
        }
        ByteBuffer buffer = ByteBuffer.allocate(count);
        while (buffer.hasRemaining()) {
            if (file.read(buffer, position + buffer.position()) < 0) {
                throw new EOFException();
            }
        }
        return buffer.flip();
    }

    /** The next bytes, one to a character, without consuming them. */
    static String peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] start = in.readNBytes(count);
        in.reset();
        return new String(start, StandardCharsets.ISO_8859_1);
    }
}
