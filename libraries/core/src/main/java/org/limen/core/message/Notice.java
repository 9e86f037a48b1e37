package org.limen.core.message;

/**
 * Something that the reader of a result should know.
 *
 * @param code stable, for programs
 * @param message a {@link Sentence}
 * @param column the one that it is about, or empty
 * @param row the one that it is about, counted from 0; or -1
 */
public record Notice(String code, String message, String column, int row) {
    public Notice(String code, String message) {
        this(code, message, "", -1);
    }

    public Notice about(String name) {
        return new Notice(code, message, name, row);
    }

    public Notice about(String name, int place) {
        return new Notice(code, message, name, place);
    }

    public Notice prefixed(String words) {
        return new Notice(code, words + message, column, row);
    }
}
