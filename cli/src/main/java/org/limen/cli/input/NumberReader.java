package org.limen.cli.input;

import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;

/** Parses one file's numbers, and refuses to guess whether "1,234" is about one or about a thousand. */
final class NumberReader {
    private static final Pattern GROUPED_BY_COMMA = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?");
    private static final Pattern GROUPED_BY_POINT = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d+)?");

    private final ReadOptions.Decimal decimal;
    private final Mark point = new Mark(GROUPED_BY_POINT);
    private final Mark comma = new Mark(GROUPED_BY_COMMA);

    /** What has been seen of one mark. */
    private static final class Mark {
        final Pattern grouped;

        @Nullable
        Function<String, InvalidInput> first;

        boolean certainlyDecimal;

        Mark(Pattern grouped) {
            this.grouped = grouped;
        }
    }

    NumberReader(ReadOptions.Decimal decimal) {
        this.decimal = decimal;
    }

    /**
     * Returns NaN if the cell is not a number.
     *
     * @param place gives, when asked, a maker of errors about this cell
     */
    double parse(String cell, Supplier<Function<String, InvalidInput>> place) {
        String text = cell.replace('\u2212', '-');
        boolean hasComma = text.indexOf(',') >= 0;
        boolean hasPoint = text.indexOf('.') >= 0;
        if (decimal == ReadOptions.Decimal.POINT && hasComma) {
            return GROUPED_BY_COMMA.matcher(text).matches() ? plain(text.replace(",", "")) : Double.NaN;
        }
        if (decimal == ReadOptions.Decimal.COMMA && hasPoint) {
            return GROUPED_BY_POINT.matcher(text).matches()
                    ? plain(text.replace(".", "").replace(',', '.'))
                    : Double.NaN;
        }
        double value = plain(text.replace(',', '.'));
        Mark mark = hasComma ? comma : point;
        if ((hasComma || hasPoint) && !Double.isNaN(value) && !mark.certainlyDecimal) {
            mark.first = mark.first == null ? place.get() : mark.first;
            mark.certainlyDecimal = !mark.grouped.matcher(text).matches();
        }
        return value;
    }

    /** Call once the whole file is read. */
    void requireOneMeaning(boolean commaLocale) {
        if (decimal != ReadOptions.Decimal.AUTO) {
            return;
        }
        String fix = "; say which is the decimal mark with --decimal point or --decimal comma";
        if (comma.first != null && point.first != null) {
            throw (commaLocale ? point.first : comma.first)
                    .apply("is one of numbers written with both commas and points" + fix);
        }
        Mark doubtful = comma.first != null || !commaLocale ? comma : point;
        if (doubtful.first != null && !doubtful.certainlyDecimal) {
            throw doubtful.first.apply("could be a decimal or be grouped by thousands" + fix);
        }
    }

    /** Java's parser alone would also take "1d", "0x1p3" and "Infinity". */
    private static double plain(String text) {
        boolean digit = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            digit |= c >= '0' && c <= '9';
            if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
                return Double.NaN;
            }
        }
        try {
            return digit ? Double.parseDouble(text) : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
