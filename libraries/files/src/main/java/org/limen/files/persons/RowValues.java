package org.limen.files.persons;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.limen.core.table.Variable;

/** The cells of an analysis that show whether rows are one person's. */
public record RowValues(
        List<Variable> markers,
        List<Variable> covariates,
        Variable outcome,
        Optional<Variable> time,
        IntPredicate isEvent) {
    /** With this many cases, an event that is always in the last row is no accident. */
    private static final int LEAST_CASES = 10;

    int rows() {
        return outcome.values().length;
    }

    /** Whether an event is only ever in a label's last row, by the order of the file or by time. */
    public boolean endInTheirEvent(Labelling labels) {
        List<int[]> cases = labels.withAny(isEvent);
        Predicate<int[]> lastInFile =
                theirs -> Arrays.stream(theirs, 0, theirs.length - 1).noneMatch(isEvent);
        Predicate<int[]> lastInTime = theirs -> time.map(Variable::values)
                .filter(times -> Arrays.stream(theirs)
                        .filter(isEvent)
                        .allMatch(event -> Arrays.stream(theirs).allMatch(i -> i == event || times[i] < times[event])))
                .isPresent();
        return cases.size() >= LEAST_CASES
                && (cases.stream().allMatch(lastInFile) || cases.stream().allMatch(lastInTime));
    }

    /** Whether a label's rows all have the same outcome, where chance would surely have varied it. */
    public boolean repeatTheirOutcome(Labelling labels) {
        return new Profile(List.of(outcome), rows()).isFixedBy(labels)
                && time.stream().allMatch(labels::shares);
    }
}
