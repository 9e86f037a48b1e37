package org.limen.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.Enums;
import org.limen.v1.Range;

/** Rewrites the request fields that an error names as the flags that set them. */
final class Flags {
    private static final Pattern FIELD = Pattern.compile(
            "(?<![\\w'.])(?:options|roles)\\.(?:inference\\.|(?:outcome_|propensity_)?learner\\.)?([a-z_]+)");
    private static final Map<String, String> RENAMED = Map.ofEntries(
            Map.entry("markers", "marker"),
            Map.entry("weight", "weights"),
            Map.entry("marker_weights", "weights"),
            Map.entry("cuts", "cut"),
            Map.entry("efficacy_targets", "efficacy-target"),
            Map.entry("fold", "fold-column"),
            Map.entry("grid_size", "grid"),
            Map.entry("estimators", "estimator"),
            Map.entry("horizons", "horizon"),
            Map.entry("risk_targets", "risk-target"),
            Map.entry("contrasts", "contrast"),
            Map.entry("bootstrap_replicates", "bootstrap"),
            Map.entry("interpolate_at", "at"),
            Map.entry("band_method", "band"));

    private Flags() {}

    static String translate(String message) {
        return FIELD.matcher(message)
                .replaceAll(match -> "--"
                        + RENAMED.getOrDefault(match.group(1), match.group(1).replace('_', '-')));
    }

    /** The contract's enum value that {@code word} names; unspecified for null. */
    static <P extends Enum<P>> P choice(String flag, @Nullable String word, Class<P> type) {
        P[] all = type.getEnumConstants();
        // The first constant is "unspecified" and the last is protobuf's "unrecognized".
        return word == null ? all[0] : choose(flag, word, Arrays.asList(all).subList(1, all.length - 1), Enums::word);
    }

    static <E extends Enum<E>> E plainChoice(String flag, String word, Class<E> type) {
        return choose(
                flag,
                word,
                List.of(type.getEnumConstants()),
                value -> value.name().toLowerCase(Locale.ROOT));
    }

    static <E> E choose(String flag, String word, List<E> choices, Function<E, String> name) {
        return choices.stream()
                .filter(value -> name.apply(value).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        flag,
                        Text.quote(word) + " is not one of "
                                + choices.stream().map(name).collect(Collectors.joining(", "))));
    }

    static <T> void ifGiven(@Nullable T value, Consumer<T> setter) {
        if (value != null) {
            setter.accept(value);
        }
    }

    /** Refuses a negative count, which an unsigned field would show as four billion. */
    static void count(String flag, @Nullable Integer value, IntConsumer setter) {
        if (value != null && value < 0) {
            throw InvalidInput.field(InvalidInput.Reason.OUT_OF_RANGE, flag, "must not be negative, but is " + value);
        }
        ifGiven(value, setter::accept);
    }

    static void range(String flag, List<Double> ends, Consumer<Range> setter) {
        if (ends.size() == 2) {
            setter.accept(
                    Range.newBuilder().setLow(ends.get(0)).setHigh(ends.get(1)).build());
        } else if (!ends.isEmpty()) {
            throw InvalidInput.field(InvalidInput.Reason.OUT_OF_RANGE, flag, "give two numbers, as LOW,HIGH");
        }
    }
}
