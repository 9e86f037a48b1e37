package org.limen.report.table;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limen.v1.Value;

/** Builds a {@link Sheet} column by column, so that a header always stands beside its cell. */
public final class Columns<R> {
    private final List<String> headers = new ArrayList<>();
    private final List<Function<R, Object>> cells = new ArrayList<>();

    public Columns<R> add(String header, Function<R, Object> cell) {
        return addIf(true, header, cell);
    }

    public Columns<R> addIf(boolean wanted, String header, Function<R, Object> cell) {
        if (wanted) {
            headers.add(header);
            cells.add(cell);
        }
        return this;
    }

    /** The chosen parts of a value, as {@code prefix_lower} and so on. */
    public Columns<R> addValue(boolean wanted, String prefix, Function<R, Value> value, ValuePart... parts) {
        for (ValuePart part : parts) {
            String name = part.name().toLowerCase(Locale.ROOT);
            addIf(
                    wanted,
                    prefix.isEmpty() ? name : part == ValuePart.ESTIMATE ? prefix : prefix + "_" + name,
                    row -> part.of(value.apply(row)));
        }
        return this;
    }

    /** The standard error and the degrees of freedom that a value's limits use. */
    public Columns<R> addSpread(boolean wanted, String prefix, Function<R, Value> value) {
        return addIf(
                        wanted,
                        prefix + "interval_se",
                        value.andThen(v -> ValuePart.orNaN(v.hasIntervalStandardError(), v.getIntervalStandardError())))
                .addIf(
                        wanted,
                        prefix + "interval_df",
                        value.andThen(v -> ValuePart.orNaN(v.hasDegreesOfFreedom(), v.getDegreesOfFreedom())));
    }

    /** Holds no more than a few rows at once. */
    public void writeCsv(Stream<R> rows, Writer out) throws IOException {
        Sheet.writeCsv(headers, rows.map(this::cells).iterator(), out);
    }

    public Sheet sheet(List<R> rows) {
        return new Sheet(headers, rows.stream().map(this::cells).toList());
    }

    private List<Object> cells(R row) {
        return cells.stream().map(cell -> cell.apply(row)).toList();
    }
}
