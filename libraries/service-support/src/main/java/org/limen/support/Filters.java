package org.limen.support;

import org.limen.core.message.InvalidInput;
import org.limen.core.table.Condition;
import org.limen.v1.Comparison;
import org.limen.v1.Filter;

/** Converts between the {@code Filter} message and a {@link Condition}. */
public final class Filters {
    private static final int MOST_VALUES = 1_000;

    private Filters() {}

    public static Condition read(Filter filter, String field) {
        Comparison comparison =
                Enums.resolve(filter.getComparison(), Comparison.COMPARISON_UNSPECIFIED, field + ".comparison");
        boolean plain = comparison == Comparison.COMPARISON_UNSPECIFIED;
        if (plain ? filter.getValuesCount() > 0 : !filter.getValue().isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    field,
                    "give a filter either a value, or a comparison and values");
        }
        InvalidInput.requireAtMost(field, filter.getValuesCount(), MOST_VALUES, "values");
        return plain
                ? Condition.equal(filter.getColumn(), filter.getValue())
                : new Condition(
                        filter.getColumn(),
                        Enums.toPlain(comparison, Condition.Comparison.class),
                        filter.getValuesList());
    }

    public static Filter write(Condition condition) {
        Filter.Builder filter = Filter.newBuilder().setColumn(condition.column());
        return (condition.comparison() == Condition.Comparison.IN
                                && condition.values().size() == 1
                        ? filter.setValue(condition.values().get(0))
                        : filter.setComparison(Enums.toContract(condition.comparison(), Comparison.class))
                                .addAllValues(condition.values()))
                .build();
    }
}
