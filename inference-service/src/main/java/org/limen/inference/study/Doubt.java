package org.limen.inference.study;

import java.util.function.Predicate;
import org.limen.core.message.Enough;
import org.limen.core.message.Notice;
import org.limen.core.message.Status;

/** A fault of a whole cohort: the status that it gives, the sentence that explains it, and the rows that it reaches. */
public record Doubt(Status status, Notice notice, Predicate<Row> reaches) {
    /**
     * One estimate.
     *
     * @param endpoint its place among {@link Outcome#endpoints()}
     * @param threshold oriented
     * @param relativeError its standard error over its distance from the outcome's lower bound; NaN if it has none
     */
    public record Row(int endpoint, double threshold, boolean adjusted, double relativeError) {
        /** Whether a bias of this share of the estimate matters beside its error. */
        public boolean minds(double bias) {
            return Enough.toMatter(bias, relativeError);
        }
    }

    public static Doubt everywhere(Status status, Notice notice) {
        return new Doubt(status, notice, row -> true);
    }
}
