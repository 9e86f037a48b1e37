package org.limen.files;

import java.util.regex.Pattern;
import org.limen.v1.DecimalMark;

/**
 * Text that may spell a number, under each decimal mark. "1,234" has two readings and "1,234.5" one; NaN is none.
 *
 * @param grouped whether its only reading has separators of thousands
 */
record Numeral(double withPoint, double withComma, boolean grouped) {
    static final Numeral NONE = new Numeral(Double.NaN, Double.NaN, false);

    private static final Pattern SPACED = Pattern.compile("[+-]?[1-9]\\d{0,2}([\\h'’]\\d{3})+([.,]\\d+)?");
    private static final Pattern GROUPED_BY_COMMA = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?");
    private static final Pattern GROUPED_BY_POINT = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d+)?");
    /** Java's parser alone would also take "1d", "0x1p3" and "Infinity". */
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    static Numeral of(double value) {
        return new Numeral(value, value, false);
    }

    static Numeral of(String cell) {
        String text = cell.replace('\u2212', '-');
        if (text.isEmpty() || text.length() > 400 || Character.isLetter(text.charAt(0))) {
            return NONE;
        }
        if (SPACED.matcher(text).matches()) {
            text = text.replaceAll("[\\h'’]", "");
        }
        boolean byComma = GROUPED_BY_COMMA.matcher(text).matches();
        boolean byPoint = GROUPED_BY_POINT.matcher(text).matches();
        double withPoint = plain(byComma ? text.replace(",", "") : text);
        double withComma =
                byPoint || text.indexOf('.') < 0 ? plain(text.replace(".", "").replace(',', '.')) : Double.NaN;
        return new Numeral(withPoint, withComma, (byComma || byPoint) && Double.isNaN(withPoint + withComma));
    }

    boolean isNumber() {
        return !Double.isNaN(withPoint) || !Double.isNaN(withComma);
    }

    double under(DecimalMark mark) {
        return mark == DecimalMark.DECIMAL_MARK_COMMA ? withComma : withPoint;
    }

    private static double plain(String text) {
        return PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    }
}
