package org.limen.report.figure;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The room that a figure's text takes, in points. Helvetica, Arial and Liberation Sans all have the same widths. */
public final class Type {
    public static final double SIZE = 8.5;

    /** From the middle of the letters down to their baseline. */
    static final double DROP = 0.35 * SIZE;

    /** Of the characters from the space to the tilde, in thousandths of the size. */
    private static final int[] WIDTHS = {
        278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556,
        556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667,
        556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556,
        556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722,
        500, 500, 500, 334, 260, 334, 584
    };

    private Type() {}

    /** Exact for ASCII, and on the wide side for the rest. */
    public static double width(String text) {
        return SIZE
                / 1000
                * text.codePoints()
                        .map(c -> c >= ' ' && c <= '~'
                                ? WIDTHS[c - ' ']
                                : c > 0x2E80 || c == '…' ? 1000 : Character.isUpperCase(c) ? 780 : 600)
                        .sum();
    }

    /** One or two lines that fit; what does not is cut. */
    static List<String> wrap(String text, double room) {
        if (width(text) <= room) {
            return List.of(text);
        }
        int middle = IntStream.range(1, text.length())
                .filter(at -> text.charAt(at) == ' ')
                .boxed()
                .min(Comparator.comparingInt(at -> Math.abs(2 * at - text.length())))
                .orElse(text.offsetByCodePoints(0, text.codePointCount(0, text.length()) / 2));
        return List.of(
                fit(text.substring(0, middle), room), fit(text.substring(middle).strip(), room));
    }

    static String fit(String text, double room) {
        String cut = text.substring(0, Math.min(text.length(), 300));
        while (cut.length() > 1 && width(cut) > room) {
            cut = cut.substring(0, cut.length() - 2) + "…";
        }
        return cut;
    }
}
