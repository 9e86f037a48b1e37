package org.limen.runner;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.files.QuotedNames;
import org.limen.v1.Argument;

/** Reads a plan as Python and R send it: each option's values as a list, or by column. */
public final class PackageArguments {
    private PackageArguments() {}

    public static Arguments read(String file, List<Argument> given) {
        boolean timed = given.stream().anyMatch(argument -> argument.getName().equals(Option.TIME.argument()));
        Map<Option, List<String>> options = new LinkedHashMap<>();
        for (Argument argument : given) {
            Option option = Option.withKey(argument.getName().replace('_', '-'))
                    .orElseThrow(() -> InvalidInput.of(
                            InvalidInput.Reason.OUT_OF_RANGE, Text.quote(argument.getName()) + " is not an option"));
            if (option == Option.EVENT && timed && argument.getValuesCount() > 1) {
                refuseCommas(option, argument.getValuesList());
            }
            List<String> words = words(option, argument);
            if (!words.isEmpty()) {
                options.computeIfAbsent(option, key -> new ArrayList<>()).addAll(words);
            }
        }
        return new Arguments(file, options);
    }

    private static List<String> words(Option option, Argument argument) {
        List<String> values = argument.getValuesList();
        if (argument.hasColumn()) {
            boolean quotes =
                    option.unit == Unit.TEST || (option.field.startsWith("reading.") && option.unit == Unit.BY_COLUMN);
            String column = quotes ? QuotedNames.quote(argument.getColumn()) : argument.getColumn();
            return List.of(
                    option.unit == Unit.TEST && values.size() != 1
                            ? column + " in " + RowTests.list(values)
                            : column + "=" + String.join(",", values));
        }
        if (option.isSwitch()) {
            return values.stream().map(value -> value.toLowerCase(Locale.ROOT)).toList();
        }
        if (option.isList()
                && (option.unit == Unit.COLUMN || option.unit == Unit.LABEL)
                && values.stream().anyMatch(value -> value.contains(","))) {
            return values.stream().map(QuotedNames::quote).toList();
        }
        boolean apart = option.unit == Unit.TEST
                || option.unit == Unit.FILES
                || values.isEmpty()
                || values.stream().anyMatch(value -> value.contains("="));
        return apart && (option.isRepeatable() || values.size() < 2 || option.unit == Unit.TEST)
                ? values
                : List.of(String.join(",", values));
    }

    /** With a time, several events are one text, with commas between them. */
    private static void refuseCommas(Option option, List<String> values) {
        for (String value : values) {
            if (value.contains(",")) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        option.field,
                        Text.quote(value) + " holds a comma, so it cannot be one of several events; rename it");
            }
        }
    }
}
