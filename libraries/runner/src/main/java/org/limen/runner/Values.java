package org.limen.runner;

import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.files.QuotedNames;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Range;

/** Reads an option's text into its field. */
public final class Values {
    private Values() {}

    /** The one of {@code choices} that {@code word} names, in any case. */
    public static <T> T choose(Option option, String word, List<T> choices, Function<T, String> name) {
        return choices.stream()
                .filter(choice -> name.apply(choice).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        option.field,
                        Text.quote(word) + " is not one of "
                                + choices.stream().map(name).collect(Collectors.joining(", "))));
    }

    /** The builder of the message that holds an option's field. */
    static Message.Builder holder(Message.Builder root, Option option) {
        Message.Builder holder = root;
        for (FieldDescriptor step : option.path().subList(0, option.path().size() - 1)) {
            holder = holder.getFieldBuilder(step);
        }
        return holder;
    }

    static void set(Message.Builder root, Option option, List<String> typed) {
        List<String> words = items(option, typed);
        if (words.isEmpty()) {
            return;
        }
        FieldDescriptor field = option.type();
        Message.Builder holder = holder(root, option);
        if (option.isRange()) {
            if (words.size() != 2) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE, option.field, "give two numbers, as " + option.placeholder);
            }
            holder.setField(
                    field,
                    Range.newBuilder()
                            .setLow(number(option, words.get(0)))
                            .setHigh(number(option, words.get(1)))
                            .build());
        } else if (field.isRepeated()) {
            for (String word : words) {
                if (option == Option.RISK_AT && word.strip().equalsIgnoreCase("grid")) {
                    ((AnalysisOptions.Builder) holder).setRiskAtGrid(true);
                } else {
                    holder.addRepeatedField(field, value(option, word));
                }
            }
        } else if (words.size() > 1) {
            throw InvalidInput.field(InvalidInput.Reason.WRONG_TYPE, option.field, "it should be specified only once");
        } else {
            holder.setField(field, value(option, words.get(0)));
        }
    }

    /** The values one by one. */
    public static List<String> items(Option option, List<String> typed) {
        return option.isList()
                ? typed.stream()
                        .flatMap(list -> QuotedNames.split(list).stream())
                        .toList()
                : typed;
    }

    private static Object value(Option option, String word) {
        return switch (option.type().getJavaType()) {
            case STRING -> option.unit == Unit.COLUMN && option.isList() ? word.strip() : word;
            case BOOLEAN -> isOn(option, word);
            case DOUBLE -> number(option, word);
            case INT -> count(option, word);
            case LONG -> parsed(option, word, Long::valueOf, "a whole number");
            case ENUM -> choose(option, word, values(option), Values::word);
            default -> option.unit == Unit.TEST ? RowTests.filter(option.field, word) : RowTests.cut(word);
        };
    }

    /** A blank, which is how the packages send NA, leaves a switch off. */
    private static boolean isOn(Option option, String word) {
        if (!word.matches("(?i)true|false|")) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE, option.field, Text.quote(word) + " is not true or false");
        }
        return Boolean.parseBoolean(word);
    }

    private static double number(Option option, String word) {
        // Java would read 28d, which may mean 28 days, as the double 28.
        return parsed(
                option,
                word,
                text -> Double.valueOf(text.matches("(?i).*\\d\\.?[df]\\s*") ? "" : text),
                option == Option.RISK_AT ? "a number, or the word grid" : "a number");
    }

    /** An unsigned field would show a negative count as four billion. */
    private static int count(Option option, String word) {
        int count = parsed(option, word, Integer::valueOf, "a whole number");
        if (count < 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE, option.field, "must not be negative, but is " + count);
        }
        return count;
    }

    private static <T> T parsed(Option option, String word, Function<String, T> parser, String kind) {
        try {
            return parser.apply(word);
        } catch (NumberFormatException e) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE, option.field, Text.quote(word) + " is not " + kind);
        }
    }

    /** The words that an option takes; none unless it is a choice. */
    public static List<String> choices(Option option) {
        return option.type().getJavaType() == FieldDescriptor.JavaType.ENUM
                ? values(option).stream().map(Values::word).toList()
                : List.of();
    }

    static String word(EnumValueDescriptor value) {
        int prefix = value.getType().getValues().get(0).getName().length() - "UNSPECIFIED".length();
        return value.getName().substring(prefix).toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** An enum's first value is PREFIX_UNSPECIFIED. */
    private static List<EnumValueDescriptor> values(Option option) {
        List<EnumValueDescriptor> all = option.type().getEnumType().getValues();
        return all.subList(1, all.size());
    }
}
