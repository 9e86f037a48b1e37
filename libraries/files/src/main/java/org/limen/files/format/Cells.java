package org.limen.files.format;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of blanks and of yes and no. */
public final class Cells {
    private static final Set<String> BLANKS = Set.of("", "na", "n/a", "nan", "null", ".", "<na>");
    private static final Pattern ERROR = Pattern.compile(
            "(?i)#(N/A|DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!|SPILL!|CALC!|NV|WERT!|BEZUG!|ZAHL!|VALEUR!|NOMBRE!)");
    private static final Map<String, Double> FLAGS = Map.of(
            "checked",
            1.0,
            "unchecked",
            0.0,
            "true",
            1.0,
            "false",
            0.0,
            "yes",
            1.0,
            "no",
            0.0,
            "t",
            1.0,
            "f",
            0.0,
            "y",
            1.0,
            "n",
            0.0);

    private Cells() {}

    /** Removes spaces of every kind, and the invisible marks that pasting leaves, from both ends. */
    public static String strip(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isPadding(cell.charAt(from))) {
            from++;
        }
        while (to > from && isPadding(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    public static boolean isBlank(String cell) {
        return cell.length() <= 4 && BLANKS.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether it is a spreadsheet's error, as a text file keeps it. */
    static boolean isError(String cell) {
        return cell.startsWith("#") && ERROR.matcher(cell).matches();
    }

    /** 1 or 0 for a spelling of yes or no; otherwise null. */
    public static @Nullable Double flag(String cell) {
        return FLAGS.get(cell.toLowerCase(Locale.ROOT));
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || (c >= 0x80 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    }
}
