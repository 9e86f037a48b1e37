package org.limen.cli.input;

import com.google.common.base.Throwables;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.limen.cli.input.format.FileLimits;
import org.limen.cli.input.format.Formats;
import org.limen.cli.input.format.Header;
import org.limen.cli.input.format.Records;
import org.limen.cli.input.format.Request;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.table.Variable;
import org.limen.support.Limits;
import org.limen.support.Tables;
import org.limen.v1.Table;

/** The wanted columns of a file. */
public final class DataFile {
    private final ReadOptions options;
    private final Set<Remark> remarks = new LinkedHashSet<>();
    private List<Variable> variables = List.of();
    private long[] lines = new long[1024];

    private DataFile(ReadOptions options) {
        this.options = options;
    }

    /** Reads the file at {@code name}, or {@code standardInput} if the name is "-". */
    public static DataFile read(String name, InputStream standardInput, ReadOptions options) {
        DataFile file = new DataFile(options);
        try (InputStream in = name.equals("-") ? standardInput : new FileInputStream(name)) {
            Formats.read(
                    in,
                    name.equals("-") || !Files.isRegularFile(Path.of(name)) ? null : Path.of(name),
                    new Request(options.columns(), options.sheet(), options.encoding()),
                    file.remarks::add,
                    file::collect);
            return file;
        } catch (FileNotFoundException e) {
            throw FileLimits.unreadable("cannot open " + e.getMessage());
        } catch (IOException | RuntimeException e) {
            // The formats' libraries report a damaged file with exceptions of every kind.
            Throwable cause = Throwables.getRootCause(e);
            Throwables.throwIfInstanceOf(cause, InvalidInput.class);
            throw FileLimits.unreadable(Text.quote(name)
                    + (cause instanceof CharacterCodingException
                            ? " has bytes that are not valid in its encoding; check --encoding"
                            : " is damaged or cut short"));
        }
    }

    /** Hands over the columns and forgets them, so that a large table is not held twice. */
    public Table takeTable() {
        Table table = Tables.write(variables);
        variables = List.of();
        return table;
    }

    public Set<Remark> remarks() {
        return remarks;
    }

    /** A row, counted from 0, as people would look for it. */
    public String place(int row) {
        return "row " + (row + 1) + (row < lines.length && lines[row] > 0 ? " (line " + lines[row] + ")" : "");
    }

    private void collect(Records records) throws IOException {
        NumberReader numbers = new NumberReader(options.decimal());
        int[] positions = options.columns().stream()
                .mapToInt(name -> Header.find(records.header(), name))
                .toArray();
        if (Arrays.stream(positions).distinct().count() < positions.length) {
            throw InvalidInput.of(
                    InvalidInput.Reason.DUPLICATE,
                    "one column is named in two spellings; use one throughout the command");
        }
        List<ColumnReader> columns = options.columns().stream()
                .map(name -> new ColumnReader(name, options, numbers, this::place))
                .toList();
        int rows = 0;
        long empty = 0;
        while (records.next()) {
            if (rows + empty >= Limits.MAX_ROWS) {
                throw FileLimits.exceeded("it has over " + Text.count(Limits.MAX_ROWS, "row"));
            }
            if (records.line() > 0 && isEmpty(records)) {
                empty++;
                continue;
            }
            if (rows == lines.length) {
                Limits.wholeHeap().admit(rows, positions.length, 0, 0);
                lines = Arrays.copyOf(lines, rows + rows / 2);
            }
            lines[rows++] = records.line();
            for (int c = 0; c < positions.length; c++) {
                columns.get(c).add(records.cell(positions[c]).text());
            }
        }
        if (rows == 0) {
            throw InvalidInput.of(InvalidInput.Reason.NO_ROWS, "the file has a header but no rows");
        }
        if (empty > 0) {
            remarks.add(new Remark(
                    "EMPTY_ROWS_SKIPPED", "Skipped " + Text.count(empty, "row") + " in which every cell is empty."));
        }
        variables = columns.stream().map(column -> column.finish(remarks::add)).toList();
        numbers.requireOneMeaning(records.suggestsDecimalComma());
    }

    private static boolean isEmpty(Records records) {
        for (int c = 0; c < records.header().size(); c++) {
            if (!records.cell(c).isEmpty()) {
                return false;
            }
        }
        return true;
    }
}
