package org.limen.support;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.v1.Categories;
import org.limen.v1.Column;
import org.limen.v1.Table;

/** Converts between the {@code Table} message and a checked {@link Frame}. */
public final class Tables {
    private Tables() {}

    public static Frame read(Table table, Limits limits) {
        return read(table, "", limits);
    }

    /** Labels are put in one order, except those of {@code cluster}: released estimates rest on folds dealt in theirs. */
    public static Frame read(Table table, String cluster, Limits limits) {
        InvalidInput.requireAtMost("table.columns", table.getColumnsCount(), Limits.MAX_COLUMNS, "columns");
        int rows =
                table.getColumnsList().stream().mapToInt(Tables::length).max().orElse(0);
        if (rows == 0) {
            throw InvalidInput.field(InvalidInput.Reason.NO_ROWS, "table", "it has no rows");
        }
        InvalidInput.requireAtMost("table", rows, Limits.MAX_ROWS, "rows");
        limits.admit(rows, table.getColumnsCount(), 0, 0);
        Set<String> names = new HashSet<>();
        List<Variable> variables = new ArrayList<>();
        for (Column column : table.getColumnsList()) {
            InvalidInput.requireAtMost(
                    "table.columns.name", column.getName().length(), Limits.MAX_NAME_LENGTH, "characters");
            if (!names.add(column.getName())) {
                throw InvalidInput.column(
                        InvalidInput.Reason.DUPLICATE, column.getName(), "two columns have this name");
            }
            if (length(column) != rows) {
                throw InvalidInput.column(
                        InvalidInput.Reason.LENGTH_MISMATCH,
                        column.getName(),
                        "it has " + Text.count(length(column), "row") + ", but the longest column has " + rows);
            }
            Variable variable = read(column, rows);
            variables.add(column.getName().equals(cluster) ? variable : variable.inOrderOfAppearance());
        }
        return new Frame(variables);
    }

    public static Table write(List<Variable> variables) {
        Table.Builder table = Table.newBuilder();
        variables.forEach(variable -> table.addColumns(write(variable)));
        return table.build();
    }

    public static Column write(Variable variable) {
        Column.Builder column = Column.newBuilder().setName(variable.name());
        double[] cells = variable.values().clone();
        for (int row : variable.missingRows()) {
            column.addMissingRows(row);
            cells[row] = 0;
        }
        if (variable.labels() == null) {
            return column.setNumbers(Vectors.message(cells)).build();
        }
        Categories.Builder categories = Categories.newBuilder().addAllLabels(variable.labels());
        Vectors.add(cells, code -> categories.addCodes((int) code));
        return column.setCategories(categories).build();
    }

    /** The SHA-256 of the columns' names, labels and values. The order of the labels does not enter it. */
    public static String digest(List<Variable> variables) {
        MessageDigest sha = sha256();
        ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
        for (Variable given : variables) {
            Variable variable = given.inOrderOfAppearance();
            sha.update((variable.name() + "\0" + variable.labels() + "\0").getBytes(StandardCharsets.UTF_8));
            double[] values = variable.values();
            for (int from = 0; from < values.length; from += buffer.capacity() / Double.BYTES) {
                int count = Math.min(buffer.capacity() / Double.BYTES, values.length - from);
                buffer.asDoubleBuffer().put(values, from, count);
                sha.update(buffer.array(), 0, count * Double.BYTES);
            }
        }
        return HexFormat.of().formatHex(sha.digest());
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static int length(Column column) {
        return column.hasCategories()
                ? column.getCategories().getCodesCount()
                : column.getNumbers().getValuesCount();
    }

    private static Variable read(Column column, int rows) {
        String name = column.getName();
        boolean[] missing = new boolean[rows];
        for (int row : Vectors.indexes(
                column.getMissingRowsList(), "table.columns[" + Text.quote(name) + "].missing_rows", rows)) {
            missing[row] = true;
        }
        Categories categories = column.getCategories();
        List<String> labels = column.hasCategories() ? List.copyOf(categories.getLabelsList()) : null;
        if (labels != null) {
            labels.forEach(label -> InvalidInput.requireAtMost(
                    "table.columns.categories.labels", label.length(), Limits.MAX_LABEL_LENGTH, "characters"));
            if (new HashSet<>(labels).size() < labels.size()) {
                throw InvalidInput.column(InvalidInput.Reason.DUPLICATE, name, "a label is listed twice");
            }
        }
        double[] values = labels == null
                ? Vectors.array(column.getNumbers().getValuesList())
                : Rows.compute(rows, i -> (double) Integer.toUnsignedLong(categories.getCodes(i)));
        for (int i = 0; i < rows; i++) {
            if (missing[i]) {
                values[i] = Double.NaN;
            } else if (!Double.isFinite(values[i])) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.NOT_FINITE,
                        name,
                        i,
                        values[i] + " is not a finite number; list blank cells in missing_rows");
            } else if (labels == null ? Math.abs(values[i]) > Vectors.LARGEST : values[i] >= labels.size()) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        name,
                        i,
                        Text.number(values[i])
                                + (labels == null ? " is too large to compute with" : " is not the code of a label"));
            }
        }
        return new Variable(name, values, labels);
    }
}
