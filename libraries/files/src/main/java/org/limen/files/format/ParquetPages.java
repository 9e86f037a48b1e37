package org.limen.files.format;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group. Each page's size is checked before room is made for it. */
final class ParquetPages implements PageReader {
    private static final int LARGEST_PAGE = 512 << 20;

    /** What each text in a dictionary takes, beside its bytes. */
    private static final int OBJECT_BYTES = 40;

    private final ColumnMetaData chunk;
    private final LongConsumer unpacking;
    private final ByteArrayInputStream in;
    private @Nullable DictionaryPage dictionary;

    /** @param unpacking is told the bytes that are about to be made, and may refuse them */
    ParquetPages(FileChannel file, ColumnMetaData chunk, LongConsumer unpacking) throws IOException {
        this.chunk = chunk;
        this.unpacking = unpacking;
        long dictionaryAt = chunk.getDictionary_page_offset();
        long start =
                dictionaryAt > 0 ? Math.min(dictionaryAt, chunk.getData_page_offset()) : chunk.getData_page_offset();
        // Chunks may claim the same bytes, so the size of the file does not bound their sum.
        unpacking.accept(Math.min(file.size(), Math.max(0, chunk.getTotal_compressed_size())));
        in = new ByteArrayInputStream(Formats.bytes(file, start, Math.toIntExact(chunk.getTotal_compressed_size()))
                .array());
        PageHeader first = Util.readPageHeader(in);
        if (first.getType() == PageType.DICTIONARY_PAGE) {
            int entries = first.getDictionary_page_header().getNum_values();
            if (entries > first.getUncompressed_page_size()) {
                throw new IOException("more entries than bytes");
            }
            unpacking.accept(
                    chunk.getType() == Type.BYTE_ARRAY || chunk.getType() == Type.FIXED_LEN_BYTE_ARRAY
                            ? (long) OBJECT_BYTES * Math.max(0, entries)
                            : 0);
            dictionary = new DictionaryPage(
                    unpack(first.getCompressed_page_size(), first.getUncompressed_page_size()),
                    entries,
                    Encoding.PLAIN);
        } else {
            in.reset();
        }
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        return dictionary;
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public DataPage readPage() {
        try {
            PageHeader header = Util.readPageHeader(in);
            return header.getType() == PageType.DATA_PAGE_V2 ? secondVersion(header) : firstVersion(header);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DataPage firstVersion(PageHeader header) throws IOException {
        DataPageHeader page = header.getData_page_header();
        return new DataPageV1(
                unpack(header.getCompressed_page_size(), header.getUncompressed_page_size()),
                page.getNum_values(),
                header.getUncompressed_page_size(),
                null,
                Encoding.valueOf(page.getRepetition_level_encoding().name()),
                Encoding.valueOf(page.getDefinition_level_encoding().name()),
                Encoding.valueOf(page.getEncoding().name()));
    }

    /** Its marks of blank cells are never compressed. */
    private DataPage secondVersion(PageHeader header) throws IOException {
        DataPageHeaderV2 page = header.getData_page_header_v2();
        int levels = page.getRepetition_levels_byte_length() + page.getDefinition_levels_byte_length();
        int packed = header.getCompressed_page_size() - levels;
        return DataPageV2.uncompressed(
                page.getNum_rows(),
                page.getNum_nulls(),
                page.getNum_values(),
                BytesInput.from(in.readNBytes(page.getRepetition_levels_byte_length())),
                BytesInput.from(in.readNBytes(page.getDefinition_levels_byte_length())),
                Encoding.valueOf(page.getEncoding().name()),
                page.isIs_compressed() && packed > 0
                        ? unpack(packed, header.getUncompressed_page_size() - levels)
                        : BytesInput.from(in.readNBytes(packed)),
                null);
    }

    private BytesInput unpack(int packedSize, int size) throws IOException {
        unpacking.accept(Integer.toUnsignedLong(size));
        if (size > LARGEST_PAGE) {
            throw FileLimits.exceeded("one of its pages has over " + (LARGEST_PAGE >> 20) + " MiB");
        }
        byte[] packed = in.readNBytes(packedSize);
        byte[] bytes = switch (chunk.getCodec()) {
            case UNCOMPRESSED -> packed;
            case GZIP -> new GZIPInputStream(new ByteArrayInputStream(packed)).readNBytes(size);
            case SNAPPY -> unpack(new SnappyDecompressor(), packed, size);
            case ZSTD -> unpack(new ZstdDecompressor(), packed, size);
            case LZ4_RAW -> unpack(new Lz4Decompressor(), packed, size);
            default ->
                throw FileLimits.unreadable("the Parquet file is compressed with " + chunk.getCodec()
                        + "; write it with Snappy, Zstandard, gzip or LZ4_RAW");
        };
        if (bytes.length != size) {
            throw new EOFException();
        }
        return BytesInput.from(bytes);
    }

    private static byte[] unpack(Decompressor codec, byte[] packed, int size) throws IOException {
        byte[] bytes = new byte[size];
        if (codec.decompress(packed, 0, packed.length, bytes, 0, size) != size) {
            throw new EOFException();
        }
        return bytes;
    }
}
