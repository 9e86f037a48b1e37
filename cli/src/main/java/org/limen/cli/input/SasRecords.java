package org.limen.cli.input;

import java.util.Arrays;
import java.nio.charset.Charset;
import java.io.IOException;
import java.io.InputStream;
import org.limen.support.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.common.Text;
import com.epam.parso.SasFileProperties;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;

/** A .sas7bdat data set. Dates are read as SAS stores them, as numbers. */
final class SasRecords implements Records {
    private static final int LARGEST_PAGE = 64 << 20;

    private final SasFileReaderImpl reader;
    private final List<String> header;
    private long read;

    SasRecords(InputStream in, @Nullable Charset encoding) {
        reader = new SasFileReaderImpl(in, encoding == null ? null : encoding.name(), OutputDateType.SAS_VALUE);
        header = reader.getColumns().stream().map(column -> column.getName()).toList();
        SasFileProperties properties = reader.getSasFileProperties();
        if (header.isEmpty() || properties.getPageLength() > LARGEST_PAGE) {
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
                return Arrays.stream(row).map(cell -> cell == null ? "." : cell instanceof Number number ? Text.number(number.doubleValue()) : cell.toString()).toList();
            }
            if (tries >= Math.min(Limits.MAX_ROWS, properties.getDeletedRowCount())) {
                throw FileLimits.unreadable("the SAS file declares " + Text.count(properties.getRowCount(), "row") + ", but ends after " + read);
            }
        }
        return null;
    }
}
