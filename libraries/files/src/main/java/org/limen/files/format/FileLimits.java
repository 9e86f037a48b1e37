package org.limen.files.format;

import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.Limits;

/** The sizes past which a file is refused. */
public final class FileLimits {
    static final int COLUMNS = 16_384;
    static final int CELL_LENGTH = 32_767;
    static final int LINE_LENGTH = 2 << 20;

    /** Tables pack by 5 to 50 times. This applies only past {@link #ALWAYS_UNPACKED_BYTES}. */
    static final int PACKING_RATIO = 250;

    static final long ALWAYS_UNPACKED_BYTES = 32L << 20;
    static final int LINES_ABOVE_HEADER = 50;

    private FileLimits() {}

    static void checkPacking(long unpacked, long packed) {
        if (unpacked > ALWAYS_UNPACKED_BYTES && unpacked / PACKING_RATIO > packed) {
            throw exceeded("it unpacks to over " + PACKING_RATIO + " times its size");
        }
    }

    public static InvalidInput exceeded(String problem) {
        return InvalidInput.of(InvalidInput.Reason.LIMIT_EXCEEDED, "the file is past a limit: " + problem);
    }

    public static InvalidInput unreadable(String problem) {
        return InvalidInput.of(InvalidInput.Reason.UNREADABLE_FILE, problem);
    }

    public static void checkRows(long rows) {
        if (rows > Limits.MAX_ROWS) {
            throw exceeded("it has over " + Text.count(Limits.MAX_ROWS, "row"));
        }
    }
}
