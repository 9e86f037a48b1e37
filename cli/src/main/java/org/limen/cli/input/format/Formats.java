package org.limen.cli.input.format;

import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.limen.core.message.Remark;

/** Opens a file as the format that its first bytes show, whatever its name. */
public final class Formats {
    private static final String SAS_MAGIC = "\0".repeat(12) + "\u00C2\u00EA\u0081`";

    /** Takes a file's rows. */
    public interface Sink {
        void accept(Records records) throws IOException;
    }

    private Formats() {}

    public static void read(InputStream bytes, Request request, Consumer<Remark> remarks, Sink sink)
            throws IOException {
        BufferedInputStream packed = new BufferedInputStream(bytes, 1 << 16);
        BufferedInputStream in = peek(packed, 2).equals("\u001F\u008B") ? unpack(packed) : packed;
        String start = peek(in, 32);
        if (start.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            throw FileLimits.unreadable(
                    "the file is an old (.xls) or password-protected workbook; save it as a plain .xlsx or CSV");
        }
        if (start.startsWith("PK\u0003\u0004")) {
            // A workbook needs random access. The copy is private to this user.
            Path copy = Files.createTempFile("limen-", ".data");
            try {
                try (OutputStream out = Files.newOutputStream(copy)) {
                    in.transferTo(out);
                }
                hand(ExcelRecords.open(copy, request, remarks), sink);
            } finally {
                Files.delete(copy);
            }
        } else if (start.startsWith(SAS_MAGIC)) {
            hand(new SasRecords(in, request.encoding()), sink);
        } else if (start.startsWith(TransportRecords.MAGIC)) {
            hand(new TransportRecords(in, new TextDecoder(request.encoding(), remarks)), sink);
        } else {
            hand(new DelimitedRecords(in, request, remarks), sink);
        }
    }

    /** The next bytes, one to a character, without consuming them. */
    static String peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] start = in.readNBytes(count);
        in.reset();
        return new String(start, StandardCharsets.ISO_8859_1);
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
