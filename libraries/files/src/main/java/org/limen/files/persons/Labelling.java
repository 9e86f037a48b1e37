package org.limen.files.persons;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;

/**
 * Rows sorted by a label that they may share.
 *
 * @param groups the increasing rows of each label that has several
 * @param count how many labels there are, with each blank as one of its own
 */
public record Labelling(List<int[]> groups, int count) {
    /** NaN is a blank. */
    public static Labelling of(double[] labels) {
        int[][] all = Rows.byCode(Variable.numeric("", labels).codes());
        List<int[]> groups = Arrays.stream(all)
                .filter(rows -> rows.length > 1 && !Double.isNaN(labels[rows[0]]))
                .sorted(Comparator.comparingInt(rows -> rows[0]))
                .toList();
        return new Labelling(
                groups,
                labels.length
                        - groups.stream().mapToInt(rows -> rows.length - 1).sum());
    }

    /** Each run of rows in which every one {@code follows} the row before it. */
    static Labelling ofRuns(int rows, IntPredicate follows) {
        double[] runs = new double[rows];
        for (int i = 1; i < rows; i++) {
            runs[i] = follows.test(i) ? runs[i - 1] : i;
        }
        return of(runs);
    }

    /** With rows that differ in {@code other} kept apart. */
    public Labelling within(Variable other) {
        List<int[]> parts = groups.stream()
                .flatMap(rows ->
                        Arrays.stream(Rows.byCode(other.pick(rows).codes())).map(part -> Rows.pick(rows, part)))
                .toList();
        return new Labelling(
                parts.stream().filter(rows -> rows.length > 1).toList(), count + parts.size() - groups.size());
    }

    /** Whether no two rows of a label differ in these cells. A blank differs from nothing. */
    public boolean shares(Variable variable) {
        return groups.stream().noneMatch(rows -> differ(variable.values(), rows));
    }

    /** How many rows come after the first of their label. */
    long laterRows() {
        return groups.stream().mapToLong(rows -> rows.length - 1).sum();
    }

    /** The labels that have a row which passes. */
    public List<int[]> withAny(IntPredicate test) {
        return groups.stream()
                .filter(rows -> Arrays.stream(rows).anyMatch(test))
                .toList();
    }

    /** Whether the rows of every label are neighbours. */
    boolean areRuns() {
        return groups.stream().allMatch(rows -> rows[rows.length - 1] - rows[0] == rows.length - 1);
    }

    /** For each row, the first row with its label. */
    public double[] firstRows(int rows) {
        double[] first = Rows.compute(rows, i -> i);
        groups.forEach(group -> Arrays.stream(group).forEach(i -> first[i] = group[0]));
        return first;
    }

    static boolean differ(double[] cells, int[] rows) {
        double seen = Double.NaN;
        for (int row : rows) {
            if (cells[row] < seen || cells[row] > seen) {
                return true;
            }
            seen = Double.isNaN(cells[row]) ? seen : cells[row];
        }
        return false;
    }
}
