package org.limen.core.message;

import java.util.List;
import java.util.Objects;

/** A fault in the caller's input, with its cause and place. Its message may quote data, so it is never logged. */
public final class InvalidInput extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The stable reasons that programs can switch on. */
    public enum Reason {
        MISSING_FIELD,
        UNKNOWN_COLUMN,
        LENGTH_MISMATCH,
        NOT_FINITE,
        OUT_OF_RANGE,
        WRONG_TYPE,
        MISSING_VALUE,
        NO_ROWS,
        DUPLICATE,
        CONFLICTING_OPTIONS,
        ID_LIKE_COLUMN,
        EMPTY_STRATUM,
        DIFFERENT_DATA,
        DAMAGED_BUNDLE,
        UNSUPPORTED_VERSION,
        UNKNOWN_OPTION,
        MALFORMED_MESSAGE,
        UNREADABLE_FILE,
        LEARNER_FAILED,
        LIMIT_EXCEEDED
    }

    private final Reason reason;
    private final String field;
    private final String column;
    private final int row;

    private final String problem;

    /** @param place starts the message; it and {@code problem} are {@linkplain Sentence sentences} */
    private InvalidInput(Reason reason, String field, String column, int row, String place, String problem) {
        super(Sentence.plain(place + problem));
        this.reason = reason;
        this.field = field;
        this.column = column;
        this.row = row;
        this.problem = problem;
    }

    /** A fault that has no field, such as one in a file. */
    public static InvalidInput of(Reason reason, String message) {
        return new InvalidInput(reason, "", "", -1, "", message);
    }

    public static InvalidInput field(Reason reason, String field, String problem) {
        return new InvalidInput(reason, field, "", -1, field + ": ", problem);
    }

    /** A fault at one position, counted from 0, of a repeated field. */
    public static InvalidInput element(Reason reason, String field, int row, String problem) {
        return new InvalidInput(reason, field, "", row, field + ", row " + (row + 1) + ": ", problem);
    }

    public static InvalidInput column(Reason reason, String column, String problem) {
        return new InvalidInput(reason, "table.columns", column, -1, "column " + Text.quote(column) + ": ", problem);
    }

    /** A fault in one cell; {@code row} counts from 0. */
    public static InvalidInput cell(Reason reason, String column, int row, String problem) {
        return new InvalidInput(
                reason,
                "table.columns",
                column,
                row,
                "column " + Text.quote(column) + ", row " + (row + 1) + ": ",
                problem);
    }

    /** A fault in a column, and in a row of it unless that is -1, whose message already names the place. */
    public static InvalidInput about(Reason reason, String column, int row, String message) {
        return new InvalidInput(reason, "table.columns", column, row, "", message);
    }

    /** Returns {@code value} if it lies in [low, high]. */
    public static double requireRange(String field, double value, double low, double high) {
        if (!(value >= low && value <= high)) {
            throw field(
                    Reason.OUT_OF_RANGE,
                    field,
                    "must be from " + Text.number(low) + " to " + Text.number(high) + ", but is " + Text.number(value));
        }
        return value;
    }

    /** As {@link #requireRange}, for an unsigned 32-bit field. */
    public static int requireCount(String field, int value, int low, int high) {
        return (int) requireRange(field, (double) Integer.toUnsignedLong(value), low, high);
    }

    public static void requireAtMost(String field, long count, long limit, String things) {
        if (count > limit) {
            throw field(Reason.LIMIT_EXCEEDED, field, count + " " + things + " are over the limit of " + limit);
        }
    }

    public static double requireFinite(String field, double value) {
        if (!Double.isFinite(value)) {
            throw field(Reason.NOT_FINITE, field, "must be a finite number");
        }
        return value;
    }

    /** The same fault, with words before its message. */
    public InvalidInput prefixed(String words) {
        String message = Objects.requireNonNull(getMessage());
        return new InvalidInput(
                reason,
                field,
                column,
                row,
                words + message.substring(0, message.length() - problem().length()),
                problem);
    }

    public Reason reason() {
        return reason;
    }

    public String fieldPath() {
        return field;
    }

    /** The column's name, or empty. */
    public String columnName() {
        return column;
    }

    /** The row, counted from 0, or -1. */
    public int row() {
        return row;
    }

    /** The message without the place that starts it. */
    public String problem() {
        return Sentence.plain(problem);
    }

    /** The fields that the message names, beside the one at fault. */
    public List<String> mentionedFields() {
        return Sentence.fields(problem);
    }
}
