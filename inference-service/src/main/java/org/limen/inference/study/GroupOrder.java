package org.limen.inference.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;

/**
 * The order that was asked for among the groups. The first is the one that the others are compared with.
 *
 * @param labels empty to keep the usual order
 */
public record GroupOrder(List<String> labels, Optional<String> baseline) {
    public static final GroupOrder USUAL = new GroupOrder(List.of(), Optional.empty());

    List<Selection.Group> apply(List<Selection.Group> groups) {
        List<Selection.Group> ordered = new ArrayList<>(groups);
        if (!labels.isEmpty()) {
            for (Selection.Group group : groups) {
                if (position(labels, group.label()) < 0) {
                    throw InvalidInput.field(
                            InvalidInput.Reason.OUT_OF_RANGE,
                            "options.group_order",
                            "it lacks the group " + Text.quote(group.label()) + "; name every group");
                }
            }
            ordered.sort(Comparator.comparingInt(group -> position(labels, group.label())));
        }
        if (baseline.isPresent()) {
            List<String> present = ordered.stream().map(Selection.Group::label).toList();
            int first = position(present, baseline.get());
            if (first < 0) {
                throw InvalidInput.field(
                        InvalidInput.Reason.NO_ROWS,
                        "options.baseline_group",
                        "no analysed row is in the group " + Text.quote(baseline.get()) + "; choose one of "
                                + present.stream().limit(10).map(Text::quote).collect(Collectors.joining(", "))
                                + (present.size() > 10 ? " and so on" : ""));
            }
            ordered.add(0, ordered.remove(first));
        }
        return List.copyOf(ordered);
    }

    /** By its text or, failing that, as a number; −1 if it is not there. */
    private static int position(List<String> among, String label) {
        Optional<Double> number = Condition.number(label);
        return among.contains(label) || number.isEmpty()
                ? among.indexOf(label)
                : among.stream().map(Condition::number).toList().indexOf(number);
    }
}
