package org.limen.inference.study;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/** Refuses to count one person as two. */
final class Persons {
    private Persons() {}

    /** @param compared whether the groups' curves are compared or pooled, so that a person may be in only one */
    static void requireOnce(Frame frame, ColumnRoles roles, Selection selection, boolean compared) {
        Variable id = frame.optional(roles.id(), "roles.id");
        if (id == null) {
            return;
        }
        Variable cluster = frame.optional(roles.cluster(), "roles.cluster");
        if (cluster != null && isSamePartition(id, cluster, selection.used())) {
            return;
        }
        for (Selection.Group group : compared
                ? List.of(new Selection.Group("", selection.analyzed(), selection.reference()))
                : selection.groups()) {
            Map<Double, Integer> first = new HashMap<>();
            for (int row : both(group.rows(), group.reference())) {
                Integer earlier = id.isMissing(row) ? null : first.putIfAbsent(id.values()[row], row);
                if (earlier != null) {
                    throw InvalidInput.cell(
                            InvalidInput.Reason.DUPLICATE,
                            id.name(),
                            row,
                            "this person is in row " + (earlier + 1) + " too" + differences(frame, earlier, row)
                                    + ". Keep one row a person with {options.where}, or name this column in {roles.cluster}");
                }
            }
        }
    }

    private static boolean isSamePartition(Variable id, Variable cluster, int[] rows) {
        Map<Double, Double> clusterOf = new HashMap<>();
        Map<Double, Double> personOf = new HashMap<>();
        return Arrays.stream(rows)
                .filter(row -> !id.isMissing(row))
                .allMatch(row -> clusterOf
                                .computeIfAbsent(id.values()[row], key -> cluster.values()[row])
                                .equals(cluster.values()[row])
                        && personOf.computeIfAbsent(cluster.values()[row], key -> id.values()[row])
                                .equals(id.values()[row]));
    }

    private static String differences(Frame frame, int one, int other) {
        String names = frame.variables().stream()
                .filter(variable -> !variable.text(one).equals(variable.text(other)))
                .limit(8)
                .map(variable -> Text.quote(variable.name()))
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? "" : "; the rows differ in " + names;
    }

    private static int[] both(int[] some, int[] others) {
        return IntStream.concat(Arrays.stream(some), Arrays.stream(others))
                .sorted()
                .toArray();
    }
}
