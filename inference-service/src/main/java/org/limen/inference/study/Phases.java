package org.limen.inference.study;

import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.table.Variable;

/**
 * Tells the covariates that were measured only with the marker. Being blank then all but equals being unsampled, so they
 * must stay out of every model of the whole cohort.
 */
final class Phases {
    /** A covariate is of phase two if unsampled rows have it at most this share as often as sampled rows do. */
    private static final double RARELY = 0.1;
    /** The share that is enough where {@link #NEARLY_ALL} of the sampled rows have it. */
    private static final double LESS_OFTEN = 0.5;

    private static final double NEARLY_ALL = 0.9;

    /** Dropouts, cases and the rest have a covariate about as often if their shares are within this. */
    private static final double ALIKE = 0.15;

    private static final double ALPHA = 0.001;

    private Phases() {}

    /** Whether most rows with an unknown outcome have it, and about as many as of the cases and of the rest. */
    static boolean isKnownOfDropouts(Variable covariate, Outcome outcome) {
        int rows = covariate.values().length;
        IntPredicate left = outcome::isUnknown;
        DoubleSummaryStatistics shares = Stream.of(left, left.negate(), outcome::isEvent)
                .map(part -> IntStream.range(0, rows)
                        .filter(part)
                        .map(i -> covariate.isMissing(i) ? 0 : 1)
                        .average())
                .flatMapToDouble(OptionalDouble::stream)
                .summaryStatistics();
        return shares.getMin() >= LESS_OFTEN && shares.getMax() - shares.getMin() <= ALIKE;
    }

    /** @param rows the table's rows of one arm */
    static boolean isPhaseTwo(Variable covariate, Variable marker, int[] rows) {
        int known = 0;
        int sampled = 0;
        int both = 0;
        for (int row : rows) {
            known += covariate.isMissing(row) ? 0 : 1;
            sampled += marker.isMissing(row) ? 0 : 1;
            both += covariate.isMissing(row) || marker.isMissing(row) ? 0 : 1;
        }
        if (both == 0 || sampled == rows.length) {
            return false;
        }
        double withMarker = (double) both / sampled;
        double without = (double) (known - both) / (rows.length - sampled);
        return without <= withMarker * (withMarker >= NEARLY_ALL ? LESS_OFTEN : RARELY)
                && new Share(known, both, (double) known * sampled / rows.length)
                                .devianceWithin(new Share(rows.length, sampled, sampled))
                        > Share.critical(ALPHA);
    }
}
