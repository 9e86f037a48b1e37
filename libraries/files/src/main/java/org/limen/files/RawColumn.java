package org.limen.files;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cell;

/**
 * A column's cells before anything is made of them, which has to wait until the filters have been applied. A plain
 * number takes nine bytes; any other cell is kept once, however often it occurs.
 */
final class RawColumn {
    /** The memory of a column before its first cell. */
    static final int EMPTY_BYTES = 2_500;

    /** That of a listed cell, beside its characters. */
    private static final int LISTED_BYTES = 120;

    private static final byte LISTED = 0;
    private static final byte UNMARKED = 1;
    private static final byte POINT = 2;
    private static final byte COMMA = 3;
    /** Added to a mark that could as well separate thousands. */
    private static final byte DOUBT = 2;

    private static final int EXACT_DIGITS = 15;
    private static final double[] POWERS = Rows.compute(EXACT_DIGITS + 1, k -> Double.parseDouble("1e" + k));

    private final int spellings;
    private final Map<Cell, Integer> places = new HashMap<>();
    private final List<Cell> listed = new ArrayList<>();
    private final List<Numeral> numerals = new ArrayList<>();
    private double[] values = new double[256];
    private byte[] forms = new byte[256];
    private int size;

    /** @param spellings how many different cells to keep exactly as typed, before plain numbers become just numbers */
    RawColumn(int spellings) {
        this.spellings = spellings;
    }

    /** Returns the memory that its text takes, which is none for a plain number or a repeated cell. */
    @CanIgnoreReturnValue
    long add(Cell cell) {
        int known = listed.size();
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
            forms = Arrays.copyOf(forms, values.length);
        }
        if (cell instanceof Cell.Stored stored && stored.shown() == Cell.Shown.NUMBER) {
            forms[size] = UNMARKED;
            values[size] = stored.value();
        } else if (listed.size() < spellings
                || !(cell instanceof Cell.Written written)
                || !takeNumber(written.text())) {
            forms[size] = LISTED;
            values[size] = places.computeIfAbsent(cell, this::list);
        }
        size++;
        return listed.size() == known ? 0 : LISTED_BYTES + 2L * cell.text().length();
    }

    /** A blank that is not the file's own. */
    void addAbsent() {
        boolean own = hasEmptyCells();
        add(Cell.Written.EMPTY);
        if (!own) {
            places.remove(Cell.Written.EMPTY);
        }
    }

    /** Null for a plain number. */
    @Nullable
    Cell listed(int row) {
        return forms[row] == LISTED ? listed.get((int) values[row]) : null;
    }

    boolean hasEmptyCells() {
        return places.containsKey(Cell.Written.EMPTY);
    }

    String text(int row) {
        if (forms[row] == LISTED) {
            return listed.get((int) values[row]).text();
        }
        String text = forms[row] > COMMA ? String.format(Locale.ROOT, "%.3f", values[row]) : Text.number(values[row]);
        return forms[row] == COMMA || forms[row] == COMMA + DOUBT ? text.replace('.', ',') : text;
    }

    Numeral numeral(int row) {
        double value = values[row];
        return switch (forms[row]) {
            case LISTED -> numerals.get((int) value);
            case POINT -> new Numeral(value, Double.NaN, false);
            case COMMA -> new Numeral(Double.NaN, value, false);
            case POINT + DOUBT -> new Numeral(value, Math.rint(1000 * value), false);
            case COMMA + DOUBT -> new Numeral(Math.rint(1000 * value), value, false);
            default -> Numeral.of(value);
        };
    }

    private int list(Cell cell) {
        listed.add(cell);
        numerals.add(
                cell instanceof Cell.Stored stored
                        ? Numeral.of(stored.value())
                        : cell instanceof Cell.Written ? Numeral.of(cell.text()) : Numeral.NONE);
        return listed.size() - 1;
    }

    /** Takes digits with at most one mark. It leaves codes, such as 007 or an id too long for a double. */
    private boolean takeNumber(String text) {
        int start = text.startsWith("-") ? 1 : 0;
        int end = start;
        int mark = -1;
        long digits = 0;
        for (; end < text.length(); end++) {
            char c = text.charAt(end);
            if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
            } else if (mark < 0 && (c == '.' || c == ',')) {
                mark = end;
            } else {
                break;
            }
        }
        int whole = (mark < 0 ? end : mark) - start;
        int decimals = mark < 0 ? 0 : end - mark - 1;
        if (whole == 0 || whole > EXACT_DIGITS || (whole > 1 && text.charAt(start) == '0')) {
            return false;
        }
        if (end == text.length() && whole + decimals <= EXACT_DIGITS) {
            // Both are exact, so the quotient is the nearest double.
            values[size] = (start == 1 ? -1 : 1) * ((double) digits / POWERS[decimals]);
        } else if (end == text.length() || isExponent(text, end)) {
            values[size] = JavaDoubleParser.parseDouble(text.replace(',', '.'));
        } else {
            return false;
        }
        boolean doubt = end == text.length() && decimals == 3 && whole <= 3 && text.charAt(start) != '0';
        forms[size] = mark < 0 ? UNMARKED : (byte) ((text.charAt(mark) == '.' ? POINT : COMMA) + (doubt ? DOUBT : 0));
        return true;
    }

    private static boolean isExponent(String text, int from) {
        return (text.charAt(from) == 'e' || text.charAt(from) == 'E')
                && Ints.tryParse(text.substring(
                                text.startsWith("+", from + 1) && !text.startsWith("-", from + 2)
                                        ? from + 2
                                        : from + 1))
                        != null;
    }
}
