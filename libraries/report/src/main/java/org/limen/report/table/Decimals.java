package org.limen.report.table;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.limen.core.message.Text;

/** Numbers for a column: all with the same decimals, and padded so that their points line up. */
public final class Decimals {
    private static final Pattern NUMBER = Pattern.compile("([<-]?\\d[\\d,]*)((?:\\.\\d+)?%?)");
    private static final String TO = " to ";

    private Decimals() {}

    /** Gives a middling one of {@code typical} that many significant digits. NaN is shown as nothing. */
    public static DoubleFunction<String> plain(int digits, double... typical) {
        double[] sizes = Arrays.stream(typical)
                .map(Math::abs)
                .filter(size -> size > 0 && Double.isFinite(size))
                .sorted()
                .toArray();
        double middle = sizes.length == 0 ? 1 : sizes[sizes.length / 2];
        int decimals = Math.max(0, digits - 1 - (int) Math.floor(Math.log10(middle)));
        return value -> {
            if (!Double.isFinite(value) || decimals > 10 || Math.abs(value) >= 1e12) {
                return Double.isNaN(value) ? "" : Text.rounded(value, digits);
            }
            BigDecimal shown = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
            // A positive limit must not read as zero.
            return shown.signum() == 0 && value > 1e-12
                    ? "<" + BigDecimal.ONE.movePointLeft(decimals).toPlainString()
                    : shown.toPlainString();
        };
    }

    /** For a value and its limits: three digits, or more where its standard error is too small to show in those. */
    public static DoubleFunction<String> precise(double estimate, double standardError) {
        double coarse = Math.abs(estimate) >= 100 ? 100 : Math.abs(estimate) >= 10 ? 10 : 1;
        return plain(3, standardError > 0 ? Math.min(coarse, 50 * standardError) : coarse);
    }

    public static DoubleFunction<String> percent(double... typical) {
        DoubleFunction<String> number =
                plain(3, Arrays.stream(typical).map(share -> 100 * share).toArray());
        return share -> Double.isNaN(share) ? "" : number.apply(100 * share) + "%";
    }

    /** Whether most cells are a number, or two with "to" between them. */
    static boolean isNumeric(List<String> cells) {
        return 2 * cells.stream().filter(cell -> !parts(cell).isEmpty()).count()
                > cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    /**
     * Pads a column that will be aligned to the right.
     *
     * @param digit a space as wide as a digit, and {@code point} one as wide as a point
     */
    static List<String> align(List<String> cells, char digit, char point) {
        int[] widths = new int[4];
        for (String cell : cells) {
            List<String> parts = parts(cell);
            for (int k = 0; k < parts.size(); k++) {
                widths[k] = Math.max(widths[k], parts.get(k).length());
            }
        }
        return cells.stream()
                .map(cell -> {
                    List<String> parts = parts(cell);
                    StringBuilder padded = new StringBuilder();
                    for (int k = 0; k < parts.size(); k += 2) {
                        String rest = parts.get(k + 1);
                        boolean lacksPoint = rest.length() < widths[k + 1] && !rest.startsWith(".");
                        padded.append(k == 0 ? parts.get(k) : TO + Strings.padStart(parts.get(k), widths[k], digit))
                                .append(Strings.padEnd(lacksPoint ? rest + point : rest, widths[k + 1], digit));
                    }
                    return parts.isEmpty() ? cell : padded.toString();
                })
                .toList();
    }

    /** For each of its one or two numbers, what stands before the point and the rest; empty for any other cell. */
    private static List<String> parts(String cell) {
        List<String> parts = new ArrayList<>();
        for (String word : Splitter.on(TO).limit(2).split(cell)) {
            Matcher number = NUMBER.matcher(word);
            if (!number.matches()) {
                return List.of();
            }
            parts.addAll(List.of(number.group(1), number.group(2)));
        }
        return parts;
    }
}
