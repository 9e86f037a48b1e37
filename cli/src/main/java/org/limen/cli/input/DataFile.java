package org.limen.cli.input;

import com.google.common.base.Throwables;
import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.table.Variable;
import org.limen.support.Limits;
import org.limen.support.Tables;
import org.limen.v1.Table;

/** The wanted columns of a file. Its format is told from its first bytes, never from its name. */
public final class DataFile {
    private static final String SAS_MAGIC = "\0".repeat(12) + "\u00C2\u00EA\u0081`";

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
            file.read(new BufferedInputStream(in));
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

    /** The next bytes, one to a character, without consuming them. */
    static String peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] start = in.readNBytes(count);
        in.reset();
        return new String(start, StandardCharsets.ISO_8859_1);
    }

    private void read(BufferedInputStream packed) throws IOException {
        BufferedInputStream in = peek(packed, 2).equals("\u001F\u008B") ? unpack(packed) : packed;
        String start = peek(in, 32);
        if (start.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            throw FileLimits.unreadable(
                    "the file is an old (.xls) or password-protected workbook; save it as a plain .xlsx or CSV");
        }
        if (start.startsWith("PK\u0003\u0004")) {
            // A workbook needs random access. The copy is private to this user.
            Path copy = Files.createTempFile("limen-", ".xlsx");
            try {
                try (OutputStream out = Files.newOutputStream(copy)) {
                    in.transferTo(out);
                }
                collect(ExcelRecords.open(copy, options, remarks::add));
            } finally {
                Files.delete(copy);
            }
        } else if (start.startsWith(SAS_MAGIC)) {
            collect(new SasRecords(in, options.encoding()));
        } else if (start.startsWith(TransportRecords.MAGIC)) {
            collect(new TransportRecords(in, new TextDecoder(options.encoding(), remarks::add)));
        } else {
            collect(new DelimitedRecords(in, options, remarks::add));
        }
    }

    private void collect(Records source) throws IOException {
        try (Records records = source) {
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
            for (List<String> cells = records.next(); cells != null; cells = records.next()) {
                if (rows + empty >= Limits.MAX_ROWS) {
                    throw FileLimits.exceeded("it has over " + Text.count(Limits.MAX_ROWS, "row"));
                }
                if (isEmpty(cells)) {
                    empty++;
                    continue;
                }
                if (rows == lines.length) {
                    Limits.wholeHeap().admit(rows, positions.length, 0, 0);
                    lines = Arrays.copyOf(lines, rows + rows / 2);
                }
                lines[rows++] = records.line();
                for (int c = 0; c < positions.length; c++) {
                    columns.get(c).add(Cells.strip(records.decode(cells.get(positions[c]))));
                }
            }
            if (rows == 0) {
                throw InvalidInput.of(InvalidInput.Reason.NO_ROWS, "the file has a header but no rows");
            }
            if (empty > 0) {
                remarks.add(new Remark(
                        "EMPTY_ROWS_SKIPPED",
                        "Skipped " + Text.count(empty, "row") + " in which every cell is empty."));
            }
            variables =
                    columns.stream().map(column -> column.finish(remarks::add)).toList();
            numbers.requireOneMeaning(records.suggestsDecimalComma());
        }
    }

    private static boolean isEmpty(List<String> cells) {
        for (String cell : cells) {
            if (!Cells.strip(cell).isEmpty()) {
                return false;
            }
        }
        return true;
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
