package org.limen.files.format;

import com.google.common.io.Closer;
import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;

/** A file's bytes, unpacked if they were gzipped, in the way that a {@link Format} needs them; and what is wanted of it. */
final class Input implements Closeable {
    final Request request;
    final Allowance allowance;
    final Consumer<Notice> notices;
    private final BufferedInputStream stream;
    private final @Nullable Path original;
    private final Closer resources = Closer.create();

    /** @param file where the bytes come from, if it can be read in any order */
    Input(InputStream bytes, @Nullable Path file, Request request, Allowance allowance, Consumer<Notice> notices)
            throws IOException {
        this.allowance = allowance;
        this.request = request;
        this.notices = notices;
        BufferedInputStream packed = new BufferedInputStream(bytes, 1 << 16);
        boolean gzipped = Formats.peek(packed, 2).equals("\u001F\u008B");
        stream = gzipped ? unpack(packed) : packed;
        original = gzipped ? null : file;
    }

    BufferedInputStream stream() {
        return stream;
    }

    /** For a format that is read in any order. A pipe or a gzipped file is first copied to a file that is private to this user. */
    Path file() throws IOException {
        if (original != null) {
            return original;
        }
        Path copy = Files.createTempFile("limen-", ".data");
        // Unlike deleteOnExit(), a hook can be taken back, so a server does not collect one name for each upload.
        Thread onExit = new Thread(copy.toFile()::delete);
        resources.<Closeable>register(() -> {
            Files.delete(copy);
            try {
                Runtime.getRuntime().removeShutdownHook(onExit);
            } catch (IllegalStateException exiting) {
                // The hook finds nothing left to delete.
            }
        });
        try {
            Runtime.getRuntime().addShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // A server still finishes its calls as it stops, and they delete their own files.
        }
        try (OutputStream out = Files.newOutputStream(copy)) {
            stream.transferTo(out);
        }
        return copy;
    }

    FileChannel channel() throws IOException {
        return resources.register(FileChannel.open(file()));
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private BufferedInputStream unpack(InputStream in) throws IOException {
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
                        allowance.checkUnpacked(unpacked, packed.getCount());
                        return count;
                    }
                });
    }
}
