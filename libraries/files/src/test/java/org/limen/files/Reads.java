package org.limen.files;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.table.Condition;
import org.limen.files.ReadOptions.Use;
import org.limen.v1.BelowLimit;
import org.limen.v1.Column;
import org.limen.v1.DateOrder;
import org.limen.v1.DecimalMark;

/** Reads text or bytes, with a marker A, an outcome Y, and whatever a test adds. */
final class Reads {
    private final Map<String, Use> columns = new LinkedHashMap<>(ImmutableMap.of("A", Use.MARKER, "Y", Use.OUTCOME));
    private final List<Condition> where = new ArrayList<>();
    private final Map<String, String> joined = new LinkedHashMap<>();
    private String id;
    private String event;
    private String missing;
    private String start = "";
    private String cluster = "";
    private String lowerLimit;
    private boolean log10;
    private DateOrder order = DateOrder.DATE_ORDER_UNSPECIFIED;

    Reads with(String column, Use use) {
        columns.put(column, use);
        return this;
    }

    Reads without(String column) {
        columns.remove(column);
        return this;
    }

    Reads where(Condition filter) {
        where.add(filter);
        return this;
    }

    Reads event(String label) {
        event = label;
        return this;
    }

    Reads missing(String codes) {
        missing = codes;
        return this;
    }

    Reads order(DateOrder given) {
        order = given;
        return this;
    }

    Reads start(String column) {
        start = column;
        return this;
    }

    Reads join(String name, String text) {
        joined.put(name, text);
        return this;
    }

    Reads id(String column) {
        id = column;
        return this;
    }

    Reads cluster(String column) {
        cluster = column;
        return with(column, Use.ID);
    }

    Reads log10(String limit) {
        log10 = true;
        lowerLimit = limit;
        return this;
    }

    DataFile of(String text) {
        return of(text.getBytes(StandardCharsets.UTF_8));
    }

    DataFile of(byte[] bytes) {
        return DataFile.read(
                Stream.concat(
                                Stream.of(source("", bytes)),
                                joined.entrySet().stream()
                                        .map(file -> source(
                                                file.getKey(), file.getValue().getBytes(StandardCharsets.UTF_8))))
                        .toList(),
                options());
    }

    InvalidInput refusal(String text) {
        return refusal(text.getBytes(StandardCharsets.UTF_8));
    }

    InvalidInput refusal(byte[] bytes) {
        return Assertions.assertThrows(InvalidInput.class, () -> of(bytes));
    }

    /** Each column's numbers or codes, with NaN for a blank. */
    static Map<String, List<Double>> cells(DataFile file) {
        Map<String, List<Double>> cells = new HashMap<>();
        for (Column column : file.takeTable().getColumnsList()) {
            List<Double> values = new ArrayList<>(column.getNumbers().getValuesList());
            column.getCategories().getCodesList().forEach(code -> values.add((double) code));
            column.getMissingRowsList().forEach(row -> values.set(row, Double.NaN));
            cells.put(column.getName(), values);
        }
        return cells;
    }

    static List<String> codes(DataFile file) {
        return file.notices().stream().map(Notice::code).toList();
    }

    private static Source source(String name, byte[] bytes) {
        try {
            Path file = Files.write(Files.createTempFile("reads", ".csv"), bytes);
            file.toFile().deleteOnExit();
            return new Source(
                    file.toString(), name.isEmpty() ? "cohort" : name, InputStream.nullInputStream(), Optional.empty());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ReadOptions options() {
        return new ReadOptions(
                columns,
                where,
                id,
                new ReadOptions.Response(event, List.of(), "", false, false, start),
                new ReadOptions.Design(
                        columns.keySet().stream()
                                .filter(name -> columns.get(name) == Use.COVARIATE)
                                .toList(),
                        cluster,
                        "",
                        false),
                new ReadOptions.Notation(
                        null, null, DecimalMark.DECIMAL_MARK_AUTO, order, byColumn(missing), List.of()),
                new ReadOptions.Assay(BelowLimit.BELOW_LIMIT_HALF, byColumn(lowerLimit), byColumn(null), log10, false));
    }

    private static ReadOptions.ByColumn byColumn(String word) {
        return ReadOptions.ByColumn.parse(
                "reading.missing", Stream.ofNullable(word).toList());
    }
}
