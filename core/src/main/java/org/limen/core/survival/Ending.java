package org.limen.core.survival;

import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;

/** How follow-up ended, as the codes that stand beside a time. */
public final class Ending {
    public static final int CENSORED = 0;
    public static final int EVENT = 1;
    /** Something that rules the event out for good, such as death before infection. */
    public static final int COMPETING = 2;

    private Ending() {}

    /** Joins an event indicator and an indicator of competing events, after checking the second in {@code rows}. */
    public static double[] of(double[] event, Variable competing, int[] rows) {
        competing
                .requireComplete(rows, "indicator of a competing event")
                .require(rows, "indicator of a competing event", flag -> flag == 0 || flag == 1, "0 or 1");
        for (int row : rows) {
            if (event[row] == 1 && competing.values()[row] == 1) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        competing.name(),
                        row,
                        "follow-up ended in both the event and a competing one; keep the first");
            }
        }
        return Rows.compute(event.length, i -> competing.values()[i] == 1 ? COMPETING : event[i]);
    }
}
