package org.limen.files.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;

/** A .sas7bdat data set. Dates are read as SAS stores them, as numbers. */
final class SasRecords implements Records {
    private static final int FIXED_HEADER = 288;
    private static final int LARGEST_PAGE = 16 << 20;
    /** Stat/Transfer and ReadStat write such a release, which SAS never had. */
    private static final Pattern FOREIGN_RELEASE = Pattern.compile("[89]\\.0000M0");

    private final FileChannel file;
    private final ByteOrder order;
    private final int word;
    private final int headerLength;
    private final int pageLength;
    private final long pages;
    private final boolean foreign;
    private final TextDecoder decoder;
    private final SasLayout layout = new SasLayout();
    /** The blocks that describe the data set, by their position in the file. */
    private final Set<Long> described = new HashSet<>();

    private final List<String> header;
    private final boolean binary;
    private final Deque<Supplier<ByteBuffer>> waiting = new ArrayDeque<>();
    private ByteBuffer row = ByteBuffer.allocate(0);
    private long nextPage;
    private long read;

    SasRecords(FileChannel file, @Nullable Charset encoding, Consumer<Notice> notices) throws IOException {
        this.file = file;
        ByteBuffer fixed = Formats.bytes(file, 0, FIXED_HEADER);
        order = fixed.get(37) == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        word = fixed.get(32) == '3' ? 8 : 4;
        int padding = fixed.get(35) == '3' ? 4 : 0;
        headerLength = fixed.order(order).getInt(196 + padding);
        pageLength = fixed.getInt(200 + padding);
        if (Math.min(headerLength, pageLength) < FIXED_HEADER || Math.max(headerLength, pageLength) > LARGEST_PAGE) {
            throw damaged("its pages have an impossible size");
        }
        pages = (file.size() - headerLength) / pageLength;
        foreign = FOREIGN_RELEASE
                .matcher(StandardCharsets.ISO_8859_1.decode(fixed.slice(212 + padding + word, 8)))
                .matches();
        decoder = new TextDecoder(encoding != null ? encoding : SasEncodings.of(fixed.get(70) & 0xFF), notices);
        boolean rowsBegun = false;
        for (long p = 0; p < pages && !(rowsBegun && layout.hasAllText()); p++) {
            SasPage page = page(p);
            for (SasPage.Block block : page.blocks()) {
                if (block.isPresent() && layout.describe(page, block)) {
                    described.add(p * pageLength + block.offset());
                } else {
                    rowsBegun |= block.isPresent();
                }
            }
            rowsBegun = (rowsBegun || page.rowCount() > 0) && layout.isComplete();
        }
        if (!layout.isSound()) {
            throw damaged("its columns are not described; if it is encrypted, save it without a password");
        }
        FileLimits.checkRows(layout.rows - layout.deletedRows);
        binary = layout.usesBinaryCompression();
        header = layout.names().stream().map(decoder::decode).map(Cells::strip).toList();
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public String label(int column) {
        return Cells.strip(decoder.decode(layout.label(column)));
    }

    @Override
    public TimeScale timeScale(int column) {
        return TimeScale.ofSasFormat(layout.format(column));
    }

    @Override
    public boolean next() throws IOException {
        while (waiting.isEmpty() && nextPage < pages) {
            queueRows(nextPage++);
        }
        long declared = layout.rows - layout.deletedRows;
        if (waiting.isEmpty() ? read != declared : read == declared) {
            throw damaged("it declares " + Text.count(declared, "row") + ", but holds "
                    + (waiting.isEmpty() ? read : "more"));
        }
        if (waiting.isEmpty()) {
            return false;
        }
        row = waiting.remove().get();
        read++;
        return true;
    }

    @Override
    public Cell cell(int column) {
        SasLayout.Place place = layout.places.get(column);
        if (place.numeric()) {
            return Cell.of(number(row, place.offset(), place.length()));
        }
        int length = place.length();
        while (length > 0 && (row.get(place.offset() + length - 1) & ~' ') == 0) {
            length--;
        }
        return Cell.of(decoder.decode(
                new String(row.array(), row.arrayOffset() + place.offset(), length, StandardCharsets.ISO_8859_1)));
    }

    /** A short number is a double without its last bytes. Every kind of missing value is a NaN. */
    private double number(ByteBuffer bytes, int offset, int length) {
        long bits = 0;
        for (int b = 0; b < length; b++) {
            int at = offset + (order == ByteOrder.BIG_ENDIAN ? b : length - 1 - b);
            bits |= (bytes.get(at) & 0xFFL) << (56 - 8 * b);
        }
        return Double.longBitsToDouble(bits);
    }

    private void queueRows(long number) throws IOException {
        SasPage page = page(number);
        ByteBuffer bytes = page.bytes();
        for (SasPage.Block block : page.blocks()) {
            if (!block.isPresent() || described.contains(number * pageLength + block.offset())) {
                continue;
            }
            if (block.isPacked()) {
                waiting.add(() -> unpack(bytes.slice(block.offset(), block.length())));
            } else if (block.length() == layout.rowLength && (block.mayBeRow() || block.isCertainlyRow())) {
                waiting.add(() -> bytes.slice(block.offset(), block.length()));
            }
        }
        int count = page.rowCount();
        int first = firstRow(page);
        for (int r = 0; r < count; r++) {
            int at = first + r * layout.rowLength;
            if (!page.isDeleted(r, first + count * layout.rowLength)) {
                waiting.add(() -> bytes.slice(at, layout.rowLength));
            }
        }
    }

    /**
     * Other programs may leave out the four bytes of padding before the rows. Bytes that are no padding show it. But a
     * round number begins with four zeros too, and then the reading with the fewer absurd cells is the true one.
     */
    private int firstRow(SasPage page) {
        int end = page.pointersEnd();
        if (end % 8 == 0 || !foreign || page.rowCount() <= 0) {
            return end + end % 8;
        }
        int gap = page.bytes().getInt(end);
        boolean padded = (gap == 0 || gap == 0x20202020)
                && end + 4L + (long) page.rowCount() * layout.rowLength <= pageLength
                && absurdCells(page, end + 4) <= absurdCells(page, end);
        return padded ? end + 4 : end;
    }

    private long absurdCells(SasPage page, int first) {
        return IntStream.range(0, page.rowCount())
                .mapToLong(r -> layout.places.stream()
                        .filter(place -> {
                            int at = first + r * layout.rowLength + place.offset();
                            double size = place.numeric() ? Math.abs(number(page.bytes(), at, place.length())) : 0;
                            return size > 1e30 || (size > 0 && size < 1e-30);
                        })
                        .count())
                .sum();
    }

    private ByteBuffer unpack(ByteBuffer packed) {
        ByteBuffer whole = ByteBuffer.allocate(layout.rowLength);
        if (binary) {
            SasCompression.ross(packed, whole);
        } else {
            SasCompression.runLength(packed, whole);
        }
        if (whole.hasRemaining()) {
            throw damaged("row " + (read + 1) + " unpacks to the wrong length");
        }
        return whole;
    }

    private SasPage page(long number) throws IOException {
        return new SasPage(
                Formats.bytes(file, headerLength + number * pageLength, pageLength)
                        .order(order),
                word);
    }

    private static InvalidInput damaged(String sign) {
        return FileLimits.unreadable("the SAS file is damaged or cut short: " + sign);
    }

    /** SAS data sets. */
    static final class Sas7bdat implements Format {
        @Override
        public boolean matches(String start) {
            return start.startsWith("\0".repeat(12) + "\u00C2\u00EA\u0081`");
        }

        @Override
        public Records open(Input input) throws IOException {
            return new SasRecords(input.channel(), input.request.encoding(), input.notices);
        }
    }
}
