package org.limen.inference.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;

/** Ranges of a numeric column. Each edge is the lowest value of a range. */
public record Cut(String column, double[] edges) {
    private static final String FIELD = "options.cuts";

    /** The column as its ranges, if one of {@code cuts} is of it. Their codes increase with the values. */
    static Optional<Variable> apply(List<Cut> cuts, Variable variable) {
        return cuts.stream()
                .filter(cut -> cut.column().equals(variable.name()))
                .findFirst()
                .map(cut -> cut.ranges(variable));
    }

    static void check(List<Cut> cuts, String by, List<String> strata) {
        Set<String> seen = new HashSet<>();
        for (Cut cut : cuts) {
            if (!cut.column().equals(by) && !strata.contains(cut.column())) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        FIELD,
                        Text.quote(cut.column())
                                + " is neither {options.by} nor among {options.sampling_strata}, so cutting it would do nothing");
            }
            if (!seen.add(cut.column())
                    || cut.edges().length == 0
                    || !Arrays.equals(cut.edges(), Stats.distinct(cut.edges()))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        FIELD,
                        "cut " + Text.quote(cut.column()) + " once, at increasing edges");
            }
        }
    }

    private Variable ranges(Variable variable) {
        double[] values = variable.numbers("column to cut");
        List<String> labels = new ArrayList<>(List.of("<" + Text.number(edges[0])));
        for (int k = 1; k < edges.length; k++) {
            labels.add(Text.number(edges[k - 1]) + " to <" + Text.number(edges[k]));
        }
        labels.add(">=" + Text.number(edges[edges.length - 1]));
        return new Variable(
                column,
                Rows.compute(
                        values.length,
                        i -> variable.isMissing(i) ? Double.NaN : Stats.firstAtLeast(edges, Math.nextUp(values[i]))),
                labels);
    }
}
