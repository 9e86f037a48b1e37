package org.limen.files;

import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.limen.v1.DecimalMark;

/** Tells each column's decimal mark, and refuses to guess whether "1,234" is about one or about a thousand. */
final class DecimalMarks {
    private static final String FIX =
            "; say which is the decimal mark with {reading.decimal} point or {reading.decimal} comma";

    private final DecimalMark declared;
    private final boolean commaLocale;
    private final Set<Sign> inFile = EnumSet.noneOf(Sign.class);

    /** What a cell shows. */
    private enum Sign {
        NOTHING,
        POINT,
        COMMA,
        POINT_WITH_GROUPS,
        COMMA_WITH_GROUPS,
        /** As in 1.234. */
        DOUBTFUL_POINT,
        DOUBTFUL_COMMA;

        static Sign of(Numeral numeral) {
            if (!numeral.isNumber() || numeral.withPoint() == numeral.withComma()) {
                return NOTHING;
            }
            if (Double.isNaN(numeral.withComma())) {
                return numeral.grouped() ? POINT_WITH_GROUPS : POINT;
            }
            if (Double.isNaN(numeral.withPoint())) {
                return numeral.grouped() ? COMMA_WITH_GROUPS : COMMA;
            }
            return Math.abs(numeral.withPoint()) < Math.abs(numeral.withComma()) ? DOUBTFUL_POINT : DOUBTFUL_COMMA;
        }
    }

    /** @param numeric the columns whose cells may settle another's doubt */
    DecimalMarks(DecimalMark declared, boolean commaLocale, List<FileColumn> numeric) {
        this.declared = declared;
        this.commaLocale = commaLocale;
        numeric.forEach(column -> inFile.addAll(signs(column, column::numeral).keySet()));
    }

    DecimalMark of(FileColumn column, IntFunction<Numeral> numerals) {
        if (declared != DecimalMark.DECIMAL_MARK_AUTO) {
            return declared;
        }
        Map<Sign, Integer> own = signs(column, numerals);
        Set<DecimalMark> marks = certain(own.keySet());
        if (marks.size() == 2) {
            int odd = own.getOrDefault(commaLocale ? Sign.POINT : Sign.COMMA, Collections.max(own.values()));
            throw column.error(odd, "is one of numbers written with both commas and points" + FIX);
        }
        Integer point = own.get(Sign.DOUBTFUL_POINT);
        Integer comma = own.get(Sign.DOUBTFUL_COMMA);
        Integer doubtful = comma != null ? comma : point;
        if (doubtful == null) {
            return marks.stream().findFirst().orElse(DecimalMark.DECIMAL_MARK_POINT);
        }
        marks = marks.isEmpty() ? certain(inFile) : marks;
        if (marks.isEmpty() && comma == null && !commaLocale && !looksGrouped(column, numerals)) {
            return DecimalMark.DECIMAL_MARK_POINT;
        }
        // A mark is taken to separate thousands only in a file where some cell proves that habit.
        Predicate<Sign> proved = sign -> own.containsKey(sign) || inFile.contains(sign);
        if (marks.equals(Set.of(DecimalMark.DECIMAL_MARK_POINT))
                && (comma == null || proved.test(Sign.POINT_WITH_GROUPS))) {
            return DecimalMark.DECIMAL_MARK_POINT;
        }
        if (marks.equals(Set.of(DecimalMark.DECIMAL_MARK_COMMA))
                && (point == null || proved.test(Sign.COMMA_WITH_GROUPS))) {
            return DecimalMark.DECIMAL_MARK_COMMA;
        }
        throw column.error(
                marks.contains(DecimalMark.DECIMAL_MARK_COMMA) && point != null ? point : doubtful,
                "could be a decimal or be grouped by thousands" + FIX);
    }

    /** As in 320, 640, 1.280, 2.560: the cells without a point are the large ones. */
    private static boolean looksGrouped(FileColumn column, IntFunction<Numeral> numerals) {
        double[] largest = new double[2];
        for (int i = 0; i < column.size(); i++) {
            Numeral numeral = numerals.apply(i);
            if (numeral.isNumber() && !column.isMissing(i)) {
                int marked = Sign.of(numeral) == Sign.NOTHING ? 0 : 1;
                largest[marked] = Math.max(largest[marked], Math.abs(numeral.withPoint()));
            }
        }
        return largest[0] >= 100 && largest[0] < 1000 && largest[0] > 2 * largest[1];
    }

    /** Each sign with the first position that shows it. */
    private static Map<Sign, Integer> signs(FileColumn column, IntFunction<Numeral> numerals) {
        Map<Sign, Integer> signs = new EnumMap<>(Sign.class);
        for (int i = 0; i < column.size(); i++) {
            Sign sign = Sign.of(numerals.apply(i));
            if (sign != Sign.NOTHING && !signs.containsKey(sign) && !column.isMissing(i)) {
                signs.put(sign, i);
            }
        }
        return signs;
    }

    private static Set<DecimalMark> certain(Set<Sign> signs) {
        Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
        if (signs.contains(Sign.POINT) || signs.contains(Sign.POINT_WITH_GROUPS)) {
            marks.add(DecimalMark.DECIMAL_MARK_POINT);
        }
        if (signs.contains(Sign.COMMA) || signs.contains(Sign.COMMA_WITH_GROUPS)) {
            marks.add(DecimalMark.DECIMAL_MARK_COMMA);
        }
        return marks;
    }
}
