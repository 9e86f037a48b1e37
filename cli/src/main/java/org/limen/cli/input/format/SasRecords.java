package org.limen.cli.input.format;

import com.epam.parso.SasFileProperties;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Text;
import org.limen.support.Limits;

/** A .sas7bdat data set. Dates are read as SAS stores them, as numbers. */
final class SasRecords implements Records {

    private final SasFileReaderImpl reader;
    private final List<String> header;
    private long read;

    SasRecords(BufferedInputStream in, @Nullable Charset encoding) throws IOException {
        reader = new SasFileReaderImpl(
                new SasPages(in), encoding == null ? null : encoding.name(), OutputDateType.SAS_VALUE);
        header = reader.getColumns().stream().map(column -> column.getName()).toList();
        SasFileProperties properties = reader.getSasFileProperties();
        if (header.isEmpty() || header.size() != properties.getColumnsCount()) {
            throw FileLimits.unreadable("the SAS file is damaged or cut short");
        }
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public @Nullable List<String> next() throws IOException {
        SasFileProperties properties = reader.getSasFileProperties();
        // A deleted row comes back as null too.
        for (long tries = 0; read < properties.getRowCount() - properties.getDeletedRowCount(); tries++) {
            Object[] row = reader.readNext();
            if (row != null) {
                read++;
                return Arrays.stream(row)
                        .map(cell -> cell == null
                                ? "."
                                : cell instanceof Number number ? Text.number(number.doubleValue()) : cell.toString())
                        .toList();
            }
            if (tries >= Math.min(Limits.MAX_ROWS, properties.getDeletedRowCount())) {
                throw FileLimits.unreadable("the SAS file is damaged or cut short: it declares "
                        + Text.count(properties.getRowCount(), "row") + ", but ends after " + read);
            }
        }
        return null;
    }
}
