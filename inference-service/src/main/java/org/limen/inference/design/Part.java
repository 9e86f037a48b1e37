package org.limen.inference.design;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Some rows of a cohort, and who they are. */
record Part(String label, int[] rows) {
    private static final int MOST_NAMED = 4;

    /** Every row that is in any of the parts, once. */
    static int[] union(List<Part> parts) {
        return parts.stream()
                .flatMapToInt(part -> Arrays.stream(part.rows))
                .distinct()
                .toArray();
    }

    /** The largest of the parts for a message, each with its size and one more figure. */
    static String list(List<Part> parts, Cohort cohort, Function<Part, String> figure) {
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
