package org.limen.files.format;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.limen.support.Limits;

/** A Parquet file's plain columns. Only those that are asked for are unpacked. */
final class ParquetRecords implements Records {
    /** A cell takes at least this many bytes as text, so that the limits mean what they do for a gzipped CSV. */
    private static final int CELL_BYTES = 2;

    private static final int LARGEST_FOOTER = 64 << 20;

    private final FileChannel file;
    private final Allowance allowance;
    private final long size;
    private final List<Field> fields = new ArrayList<>();
    private final List<String> header;
    private final ParquetTimes times;
    private final Iterator<RowGroup> groups;
    private final Map<Integer, ParquetColumn> open = new HashMap<>();
    private RowGroup group = new RowGroup();
    private long row;
    private long unpacked;

    /** {@code chunk} is its place among a row group's columns. */
    private record Field(SchemaElement schema, int chunk) {
        boolean isNested() {
            return schema.getNum_children() > 0 || schema.getRepetition_type() == FieldRepetitionType.REPEATED;
        }
    }

    ParquetRecords(FileChannel file, Request request, Allowance allowance) throws IOException {
        this.allowance = allowance;
        this.file = file;
        size = file.size();
        ByteBuffer end = Formats.bytes(file, size - 8, 8).order(ByteOrder.LITTLE_ENDIAN);
        int length = end.getInt();
        String magic = StandardCharsets.ISO_8859_1.decode(end).toString();
        if (magic.equals("PARE")) {
            throw FileLimits.unreadable("the Parquet file is encrypted; save it without encryption");
        }
        if (!magic.equals("PAR1") || length > LARGEST_FOOTER) {
            throw new EOFException();
        }
        FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(
                Formats.bytes(file, size - 8 - length, length).array()));
        int chunks = 0;
        long inside = 0;
        for (SchemaElement element : footer.getSchema().subList(1, footer.getSchemaSize())) {
            if (inside == 0) {
                fields.add(new Field(element, chunks));
            }
            inside += element.getNum_children() - (inside == 0 ? 0 : 1);
            chunks += element.getNum_children() == 0 ? 1 : 0;
        }
        if (fields.size() > FileLimits.COLUMNS) {
            throw FileLimits.exceeded("it has over " + FileLimits.COLUMNS + " columns");
        }
        header = fields.stream().map(field -> field.schema().getName()).toList();
        times = new ParquetTimes(footer);
        FileLimits.checkRows(footer.getNum_rows());
        if (footer.getRow_groups().stream()
                        .mapToLong(RowGroup::getNum_rows)
                        .map(Math::abs)
                        .reduce(0, Math::addExact)
                != footer.getNum_rows()) {
            throw new IOException("the row groups do not add up");
        }
        count(CELL_BYTES
                * footer.getNum_rows()
                * (request.columns().isEmpty()
                        ? fields.size()
                        : request.columns().size()));
        groups = footer.getRow_groups().iterator();
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public boolean next() {
        for (row++; row >= group.getNum_rows(); row = 0) {
            if (!groups.hasNext()) {
                return false;
            }
            group = groups.next();
            open.clear();
        }
        return true;
    }

    @Override
    public Cell cell(int column) {
        Cell cell = fields.get(column).isNested()
                ? Cell.Unknown.NESTED
                : open.computeIfAbsent(column, this::open).at(row);
        if (cell instanceof Cell.Written written && written.text().length() > Limits.MAX_LABEL_LENGTH) {
            // A dictionary can repeat a long text for a few bits.
            count(written.text().length());
        }
        return cell;
    }

    @Override
    public TimeScale timeScale(int column) {
        return ParquetColumn.timeScale(fields.get(column).schema(), times);
    }

    private ParquetColumn open(int column) {
        Field field = fields.get(column);
        try {
            var chunk = group.getColumns().get(field.chunk()).getMeta_data();
            if (chunk.getNum_values() != group.getNum_rows()) {
                throw new EOFException();
            }
            return new ParquetColumn(
                    field.schema(),
                    times.durationPlaces(header.get(column)),
                    new ParquetPages(file, chunk, this::count));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void count(long bytes) {
        unpacked += bytes;
        allowance.checkUnpacked(unpacked, size);
    }

    /** PAR1 could also be a text file's first column, but then no control character is near. */
    static final class Parquet implements Format {
        @Override
        public boolean matches(String start) {
            return start.matches("(?s)PAR[1E].*[\\x00-\\x08\\x0E-\\x1F].*");
        }

        @Override
        public Records open(Input input) throws IOException {
            return new ParquetRecords(input.channel(), input.request, input.allowance);
        }
    }
}
