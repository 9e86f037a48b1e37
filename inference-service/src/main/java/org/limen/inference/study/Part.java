package org.limen.inference.study;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.limen.core.message.Text;
import org.limen.core.table.Variable;

/** Some rows of a cohort, and who they are. */
public record Part(String label, int[] rows) {
    public static final int MOST_NAMED = 4;

    /** Several levels of a column, each given by its rows. The largest are named. */
    public static Part ofLevels(Variable column, List<int[]> levels, String who) {
        String named = levels.stream()
                .sorted(Comparator.comparingInt(rows -> -rows.length))
                .limit(MOST_NAMED)
                .map(rows -> column.isMissing(rows[0]) ? "blank" : Text.quote(column.text(rows[0])))
                .collect(Collectors.joining(", "));
        return new Part(
                levels.size() + " levels of " + Text.quote(column.name())
                        + (levels.size() > MOST_NAMED ? ", such as " : ", namely ") + named + who,
                levels.stream().flatMapToInt(Arrays::stream).sorted().toArray());
    }

    /** Rows are in increasing order. */
    public boolean contains(Part other) {
        return Arrays.stream(other.rows).allMatch(row -> Arrays.binarySearch(rows, row) >= 0);
    }

    /** Every row that is in any of the parts, once. */
    public static int[] union(List<Part> parts) {
        return parts.stream()
                .flatMapToInt(part -> Arrays.stream(part.rows))
                .distinct()
                .toArray();
    }

    /** The largest of the parts for a message, each with its size and one more figure. */
    public static String list(List<Part> parts, Cohort cohort, Function<Part, String> figure) {
        return parts.stream()
                        .sorted(Comparator.comparingDouble(
                                part -> -cohort.stake(part.rows).larger()))
                        .limit(MOST_NAMED)
                        .map(part -> part.label + " (" + cohort.stake(part.rows).describe() + "; " + figure.apply(part)
                                + ")")
                        .collect(Collectors.joining("; "))
                + (parts.size() > MOST_NAMED ? "; and " + (parts.size() - MOST_NAMED) + " more" : "");
    }
}
