package org.limen.support;

import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/**
 * The sizes that one call may reach. They follow from its share of the heap, so that admitted calls always fit.
 *
 * @param callBytes the memory that one call may use
 */
public record Limits(long callBytes) {
    public static final int MAX_ROWS = 20_000_000;
    public static final int MAX_COLUMNS = 1_000;
    public static final int MAX_THRESHOLDS = 500;
    public static final int MAX_NAME_LENGTH = 256;
    public static final int MAX_LABEL_LENGTH = 1_000;

    /** Cells and per-row results exist in several copies: on the wire, parsed, converted and encoded. */
    private static final int BYTES_PER_CELL = 48;

    private static final int BYTES_PER_RESULT = 32;
    private static final int WORKING_BYTES_PER_ROW = 200;

    /** For a process that serves one caller. */
    public static Limits wholeHeap() {
        return new Limits(Runtime.getRuntime().maxMemory());
    }

    public int maxMessageBytes() {
        return (int) Math.min(1 << 30, callBytes / 8);
    }

    /** A file's bytes are copied once, and a table's several times, so an upload may be larger. */
    public int maxUploadBytes() {
        return (int) Math.min(1 << 30, callBytes / 5);
    }

    /** Refuses, before they are allocated, {@code columns} inputs and {@code vectors} results of {@code rows} each. */
    public void admit(long rows, long columns, long vectors, long otherBytes) {
        long bytes = bytes(rows, columns, vectors, otherBytes);
        if (bytes > callBytes) {
            throw InvalidInput.of(
                    InvalidInput.Reason.LIMIT_EXCEEDED,
                    Text.count(rows, "row") + " with " + Text.count(columns, "column") + " and "
                            + Text.count(vectors, "result") + " a row need about " + (bytes >> 20)
                            + " MiB, and one call may use " + (callBytes >> 20)
                            + " MiB. Ask for fewer thresholds, or give Limen a larger heap (JAVA_OPTS=-Xmx...)");
        }
    }

    public static long bytes(long rows, long columns, long vectors, long otherBytes) {
        return rows * (WORKING_BYTES_PER_ROW + columns * BYTES_PER_CELL + vectors * BYTES_PER_RESULT) + otherBytes;
    }
}
