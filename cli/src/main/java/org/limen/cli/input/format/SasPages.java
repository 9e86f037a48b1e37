package org.limen.cli.input.format;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * A .sas7bdat file, passed on page by page for Parso. It bounds the page size before Parso allocates one, and has each
 * block of column names state its full length: haven and pyreadstat put names in the last bytes, which Parso would drop.
 */
final class SasPages extends InputStream {
    private static final int FIXED_HEADER = 288;
    private static final int LARGEST_PAGE = 16 << 20;
    private static final int DATA_PAGE = 0x100;
    private static final long COLUMN_TEXT = -3;

    private final InputStream in;
    private final int word;
    private final int pageLength;
    private ByteBuffer page;

    SasPages(BufferedInputStream in) throws IOException {
        this.in = in;
        ByteBuffer fixed = ByteBuffer.wrap(Formats.peek(in, FIXED_HEADER).getBytes(StandardCharsets.ISO_8859_1));
        fixed.order(fixed.get(37) == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        word = fixed.get(32) == '3' ? 8 : 4;
        int padding = fixed.get(35) == '3' ? 4 : 0;
        int headerLength = fixed.getInt(196 + padding);
        pageLength = fixed.getInt(200 + padding);
        if (Math.min(headerLength, pageLength) < FIXED_HEADER || Math.max(headerLength, pageLength) > LARGEST_PAGE) {
            throw new IOException("impossible page size");
        }
        page = ByteBuffer.wrap(in.readNBytes(headerLength)).order(fixed.order());
    }

    @Override
    public int read() throws IOException {
        return advance() ? page.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        if (!advance()) {
            return -1;
        }
        int count = Math.min(length, page.remaining());
        page.get(buffer, offset, count);
        return count;
    }

    private boolean advance() throws IOException {
        if (!page.hasRemaining()) {
            page = ByteBuffer.wrap(in.readNBytes(pageLength)).order(page.order());
            if (page.limit() == pageLength && (page.getShort(4 * word) & 0xF00) != DATA_PAGE) {
                widenColumnText();
            }
        }
        return page.hasRemaining();
    }

    private void widenColumnText() {
        int end = Math.min(pageLength - 3 * word, 4 * word + 8 + 3 * word * page.getShort(4 * word + 4));
        for (int pointer = 4 * word + 8; pointer < end; pointer += 3 * word) {
            long offset = wordAt(pointer);
            long length = wordAt(pointer + word);
            boolean uncompressed = page.get(pointer + 2 * word) == 0;
            if (uncompressed
                    && offset > 0
                    && offset < pageLength
                    && length > 2L * word
                    && length <= pageLength - offset
                    && wordAt((int) offset) == COLUMN_TEXT) {
                page.putShort((int) offset + word, (short) Math.min(Short.MAX_VALUE, length - word));
            }
        }
    }

    private long wordAt(int position) {
        return word == 8 ? page.getLong(position) : page.getInt(position);
    }
}
