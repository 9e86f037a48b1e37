package org.limen.core.message;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Puts numbers and users' text into messages. */
public final class Text {
    private static final int LONGEST_QUOTE = 80;

    private Text() {}

    /** Quotes user text without control characters, and with the middle of a long one left out, so that it fits a header. */
    public static String quote(String text) {
        return "'"
                + printable(
                        text.length() > LONGEST_QUOTE + 3
                                ? text.substring(0, LONGEST_QUOTE / 2) + "..."
                                        + text.substring(text.length() - LONGEST_QUOTE / 2)
                                : text)
                + "'";
    }

    /** Replaces the characters that a terminal would act on, or that XML forbids. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\u202A-\\u202E\\u2066-\\u2069\\uFFFE\\uFFFF]", " ");
    }

    /** A decimal that reads back as {@code value}, without a trailing ".0". */
    public static String number(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** Rounds to significant digits, but keeps every digit before the point. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        int whole = Math.min(15, exact.precision() - exact.scale());
        BigDecimal rounded =
                exact.round(new MathContext(Math.max(digits, whole))).stripTrailingZeros();
        return Math.abs(rounded.scale()) > 12 ? rounded.toString() : rounded.toPlainString();
    }

    public static String percent(double share, int digits) {
        return rounded(100 * share, digits) + "%";
    }

    /** A p-value, for a sentence. */
    public static String p(double value) {
        return value < 0.0001 ? "p < 0.0001" : "p = " + rounded(value, 2);
    }

    /** "a to b", rounded, or the one value. */
    public static String span(double low, double high) {
        return low == high ? rounded(low, 4) : rounded(low, 4) + " to " + rounded(high, 4);
    }

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
