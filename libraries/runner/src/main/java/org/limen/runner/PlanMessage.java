package org.limen.runner;

import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Message;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.files.QuotedNames;
import org.limen.support.Filters;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Cut;
import org.limen.v1.Filter;
import org.limen.v1.Plan;
import org.limen.v1.Range;
import org.limen.v1.Roles;

/** Spells a {@link Plan} message as options, so that it is run and saved as any other plan is. */
public final class PlanMessage {
    private PlanMessage() {}

    /** Refuses a plan with a field that the options would not give back. */
    public static Arguments arguments(Plan given) {
        Plan plan = tidied(given);
        Map<Option, List<String>> options = new LinkedHashMap<>();
        for (Option option : Option.values()) {
            Object value = option.isPlanned()
                    ? Values.holder(plan.toBuilder(), option).getAllFields().get(option.type())
                    : null;
            if (value != null) {
                options.put(
                        option,
                        (value instanceof List<?> list ? list : List.of(value))
                                .stream().map(each -> word(option, each)).toList());
            }
        }
        if (plan.getOptions().getRiskAtGrid()) {
            options.merge(
                    Option.RISK_AT,
                    List.of("grid"),
                    (values, grid) ->
                            Stream.concat(values.stream(), grid.stream()).toList());
        }
        Arguments spelled = new Arguments(plan.getFile(), options);
        Map<String, Object> kept = leaves("", spelled.plan());
        leaves("", plan).forEach((field, value) -> {
            if (!value.equals(kept.get(field))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.UNKNOWN_OPTION,
                        field,
                        "a plan cannot hold this as it is given; docs/options.md lists its fields");
            }
        });
        return spelled;
    }

    /** Where the message has two ways to say a thing, this takes the options' way. */
    private static Plan tidied(Plan given) {
        Plan.Builder plan = given.toBuilder();
        Roles.Builder roles = plan.getRolesBuilder();
        if (roles.getMarkerWeightsCount() == 0 && !roles.getWeight().isEmpty()) {
            roles.addMarkerWeights(roles.getWeight()).clearWeight();
        }
        AnalysisOptions.Builder options = plan.getOptionsBuilder().clearWhere();
        given.getOptions()
                .getWhereList()
                .forEach(filter -> options.addWhere(Filters.write(Filters.read(filter, Option.WHERE.field))));
        if (options.hasReference()) {
            options.setReference(Filters.write(Filters.read(options.getReference(), Option.REFERENCE.field)));
        }
        return plan.build();
    }

    private static String word(Option option, Object value) {
        if (value instanceof Filter filter) {
            return test(Filters.read(filter, option.field));
        }
        if (value instanceof Cut cut) {
            return cut.getColumn() + "="
                    + cut.getEdgesList().stream().map(Text::number).collect(Collectors.joining(","));
        }
        if (value instanceof Range range) {
            return Text.number(range.getLow()) + "," + Text.number(range.getHigh());
        }
        if (value instanceof EnumValueDescriptor choice) {
            return Values.word(choice);
        }
        return value instanceof Double number && !number.equals(-0.0)
                ? Text.number(number)
                : option.isList() ? QuotedNames.quote(value.toString()) : value.toString();
    }

    private static String test(Condition test) {
        String column = QuotedNames.quote(test.column());
        return test.values().size() == 1 || test.comparison().isOrder()
                ? column + test.comparison().sign + String.join(",", test.values())
                : column
                        + (test.comparison() == Condition.Comparison.IN ? " in " : " not in ")
                        + RowTests.list(test.values());
    }

    private static Map<String, Object> leaves(String path, Message message) {
        Map<String, Object> leaves = new LinkedHashMap<>();
        message.getAllFields()
                .forEach((field, value) -> leaves.putAll(
                        value instanceof Message inner
                                ? leaves(path + field.getName() + ".", inner)
                                : Map.of(path + field.getName(), value)));
        return leaves;
    }
}
