package org.limen.core.message;

/**
 * Something that the reader of a result should know.
 *
 * @param code stable, for programs
 * @param message a {@link Sentence}
 * @param column the one that it is about, or empty
 * @param row the one that it is about, counted from 0; or -1
 */
public record Remark(String code, String message, String column, int row) {
    public Remark(String code, String message) {
        this(code, message, "", -1);
    }

    public Remark about(String name) {
        return new Remark(code, message, name, row);
    }

    public Remark about(String name, int place) {
        return new Remark(code, message, name, place);
    }

    public Remark prefixed(String words) {
        return new Remark(code, words + message, column, row);
    }
}
