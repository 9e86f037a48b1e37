package org.limen.inference.estimand.marker;

import java.util.Arrays;
import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.table.Variable;

/** Which markers count as a response. */
public final class Response {

    /** A limit that went through a logarithm and back may differ from the cells that state it by this share. */
    private static final double ROUNDING = 1e-9;

    private Response() {}

    /**
     * The lowest marker that does: the assay's lower limit itself, unless no value is under it. Those at the limit then stand for
     * the titers that were under it.
     */
    public static double least(Variable marker, double limit, Consumer<Notice> notices) {
        double slack = ROUNDING * Math.max(1e-300, Math.abs(limit));
        if (Arrays.stream(marker.values()).anyMatch(a -> a < limit - slack)) {
            return limit - slack;
        }
        if (Arrays.stream(marker.values()).anyMatch(a -> a <= limit + slack)) {
            notices.accept(new Notice(
                            "LIMIT_IS_NO_RESPONSE",
                            "No value of " + Text.quote(marker.name())
                                    + " is under its lower limit, so the values at that limit count as no response.")
                    .about(marker.name()));
        }
        return Math.nextUp(limit + slack);
    }
}
