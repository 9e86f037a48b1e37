package org.limen.core.survival;

import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;

/** How follow-up ended, as the codes that stand beside a time. */
public final class Ending {
    public static final int CENSORED = 0;
    public static final int EVENT = 1;
    /** Something that rules the event out for good, such as death before infection. Further kinds count on from it. */
    public static final int COMPETING = 2;

    private static final int MOST_KINDS = 100;

    private Ending() {}

    /** Joins an event indicator and the kinds of competing events, after checking the second in {@code rows}. */
    public static double[] of(double[] event, Variable competing, int[] rows) {
        competing
                .requireComplete(rows, "kind of competing event")
                .require(
                        rows,
                        "kind of competing event",
                        kind -> kind >= 0 && kind <= MOST_KINDS && kind == Math.rint(kind),
                        "0 for none, or 1 to " + MOST_KINDS);
        for (int row : rows) {
            if (event[row] == 1 && competing.values()[row] > 0) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        competing.name(),
                        row,
                        "follow-up ended in both the event and a competing one; keep the first");
            }
        }
        return Rows.compute(
                event.length, i -> competing.values()[i] > 0 ? EVENT + competing.values()[i] : event[i]);
    }

    /** With every kind of competing event as one. */
    public static double[] pooled(double[] endings) {
        return Rows.compute(endings.length, i -> Math.min(COMPETING, endings[i]));
    }
}
