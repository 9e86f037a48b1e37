package org.limen.support;

import com.google.protobuf.ProtocolMessageEnum;
import java.util.Locale;
import org.limen.core.message.InvalidInput;

/** Maps the contracts' enums, such as {@code LEARNER_GAM}, to and from plain ones, such as {@code GAM}. */
public final class Enums {
    private Enums() {}

    /** Returns {@code fallback} for an unspecified value, and refuses one that this release does not know. */
    public static <P extends Enum<P> & ProtocolMessageEnum> P resolve(P value, P fallback, String field) {
        if (value.name().equals("UNRECOGNIZED")) {
            throw InvalidInput.field(InvalidInput.Reason.OUT_OF_RANGE, field, "this release does not know that value");
        }
        return value.getNumber() == 0 ? fallback : value;
    }

    /** Refuses an unspecified value too. */
    public static <P extends Enum<P> & ProtocolMessageEnum> P require(P value, String field) {
        if (resolve(value, value, field).getNumber() == 0) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, field, "it must be set");
        }
        return value;
    }

    /** The name without its type's prefix. */
    public static String shortName(Enum<?> value) {
        return value.name().substring(prefix(value.getDeclaringClass()).length());
    }

    /** The name as the command line writes it, such as {@code per-threshold}. */
    public static String word(Enum<?> value) {
        return shortName(value).toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static <C extends Enum<C>> C toPlain(Enum<?> value, Class<C> type) {
        return Enum.valueOf(type, shortName(value));
    }

    public static <P extends Enum<P>> P toContract(Enum<?> value, Class<P> type) {
        return Enum.valueOf(type, prefix(type) + value.name());
    }

    private static String prefix(Class<?> type) {
        String unspecified = ((Enum<?>) type.getEnumConstants()[0]).name();
        return unspecified.substring(0, unspecified.length() - "UNSPECIFIED".length());
    }
}
