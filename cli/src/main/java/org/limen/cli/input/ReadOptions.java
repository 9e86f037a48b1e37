package org.limen.cli.input;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to read and how.
 *
 * @param columns the names wanted, as the user wrote them
 * @param event the outcome's label for an event
 */
public record ReadOptions(
        List<String> columns,
        Set<String> markers,
        String outcome,
        Set<String> numeric,
        Set<String> categorical,
        @Nullable String event,
        @Nullable String sheet,
        @Nullable Charset encoding,
        Decimal decimal,
        BelowLimit belowLimit,
        boolean log10) {
    /** The decimal mark. */
    public enum Decimal {
        AUTO,
        POINT,
        COMMA
    }

    /** What a titer such as "&lt;10" becomes. */
    public enum BelowLimit {
        REFUSE,
        HALF,
        LIMIT
    }
}
