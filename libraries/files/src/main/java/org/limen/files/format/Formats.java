package org.limen.files.format;

import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Remark;

/** Opens a file as the format that its first bytes show, whatever its name. */
public final class Formats {
    private static final String ZIP_MAGIC = "PK\u0003\u0004";
    /** PAR1 could also be a text file's first column, but then no control character is near. */
    private static final Pattern PARQUET_MAGIC = Pattern.compile("(?s)PAR[1E].*[\\x00-\\x08\\x0E-\\x1F]");

    private static final String SAS_MAGIC = "\0".repeat(12) + "\u00C2\u00EA\u0081`";

    /** Takes a file's rows. */
    public interface Sink {
        void accept(Records records) throws IOException;
    }

    private Formats() {}

    /** Gives the rows to {@code sink}. {@code file} is where the bytes come from, if it can be read in any order. */
    public static void read(
            InputStream bytes, @Nullable Path file, Request request, Consumer<Remark> remarks, Sink sink)
            throws IOException {
        BufferedInputStream packed = new BufferedInputStream(bytes, 1 << 16);
        boolean gzipped = peek(packed, 2).equals("\u001F\u008B");
        BufferedInputStream in = gzipped ? unpack(packed) : packed;
        String start = peek(in, 32);
        if (start.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            throw FileLimits.unreadable(
                    "the file is an old (.xls) or password-protected workbook; save it as a plain .xlsx or CSV");
        }
        if (start.startsWith(TransportRecords.MAGIC)) {
            hand(new TransportRecords(in, new TextDecoder(request.encoding(), remarks)), sink);
        } else if (!start.startsWith(ZIP_MAGIC)
                && !start.startsWith(SAS_MAGIC)
                && !PARQUET_MAGIC.matcher(start).lookingAt()) {
            hand(new DelimitedRecords(in, request, remarks), sink);
        } else if (file != null && !gzipped) {
            readInAnyOrder(file, start, request, remarks, sink);
        } else {
            // The copy is private to this user.
            Path copy = Files.createTempFile("limen-", ".data");
            copy.toFile().deleteOnExit();
            try {
                try (OutputStream out = Files.newOutputStream(copy)) {
                    in.transferTo(out);
                }
                readInAnyOrder(copy, start, request, remarks, sink);
            } finally {
                Files.delete(copy);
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

    private static void readInAnyOrder(Path file, String start, Request request, Consumer<Remark> remarks, Sink sink)
            throws IOException {
        if (start.startsWith(ZIP_MAGIC)) {
            hand(ExcelRecords.open(file, request, remarks), sink);
            return;
        }
        try (FileChannel channel = FileChannel.open(file)) {
            hand(
                    start.startsWith(SAS_MAGIC)
                            ? new SasRecords(channel, request.encoding(), remarks)
                            : new ParquetRecords(channel, request),
                    sink);
        }
    }

    private static void hand(Records opened, Sink sink) throws IOException {
        try (Records records = opened) {
            sink.accept(records);
        }
    }

    private static BufferedInputStream unpack(InputStream in) throws IOException {
        CountingInputStream packed = new CountingInputStream(in);
        return new BufferedInputStream(
                new GZIPInputStream(
                        new FilterInputStream(packed) {
                            /** The JDK reads a further gzip member only if bytes are "available", which a pipe may deny. */
                            @Override
                            public int available() {
                                return 1;
                            }
                        },
                        1 << 14) {
                    private long unpacked;

                    @Override
                    public int read(byte[] buffer, int offset, int length) throws IOException {
                        int count = super.read(buffer, offset, length);
                        unpacked += Math.max(0, count);
                        FileLimits.checkUnpacked(unpacked, packed.getCount());
                        return count;
                    }
                });
    }
}
