package org.limen.files;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Condition;
import org.limen.files.format.Cell;
import org.limen.v1.BelowLimit;
import org.limen.v1.DecimalMark;

/** Reads a marker as laboratories write it: 1:40, &lt;1:20, BLQ. */
final class Titers {
    private static final Pattern NOTATION = Pattern.compile("(?:([<≤>≥])=?\\h*)?(1\\h*[:/]\\h*)?(.+)");
    private static final Pattern BELOW = Pattern.compile(
            "(?i)([<≤]=?|below)\\h*(L?LO[QD]|[LQD]L|LD|limit.*|detection.*|cut-?off)|BL{1,2}O?[QD]|B[QD]L|neg(ative)?|undetect(able|ed)|not detected");
    private static final Pattern ABOVE = Pattern.compile("(?i)([>≥]=?|above)\\h*(U?LO[QD]|[UQ]L|limit.*)|AU?LO?Q|AQL");
    private static final Pattern CLOCK = Pattern.compile("(?i)([<>≤≥]=?\\h*)?\\d+:\\d\\d(:\\d\\d)?(\\h*[AP]M)?");
    private static final String AS_TEXT = "; format the column as text in the spreadsheet, and enter the titers again";
    private static final int MINUTES_A_DAY = 1440;

    private final FileColumn column;
    private final ReadOptions.Assay assay;
    private final Map<Cell, Entry> entries = new HashMap<>();
    /** What a 0 stands for, where it has no logarithm and the lower limit is given. */
    private final @Nullable Entry zero;

    /** @param side −1 below a limit, 1 above one, and otherwise 0 */
    private record Entry(Numeral numeral, int side, boolean ratio) {}

    private Titers(FileColumn column, ReadOptions.Assay assay) {
        this.column = column;
        this.assay = assay;
        OptionalDouble limit = assay.log10() ? given(-1) : OptionalDouble.empty();
        zero = limit.isPresent() ? new Entry(Numeral.of(limit.getAsDouble()), -1, false) : null;
    }

    /** The assay's limit on one side, in natural units: as given, or the one that the cells state. */
    static OptionalDouble limit(FileColumn column, DecimalMarks marks, ReadOptions.Assay assay, int side) {
        Titers titers = new Titers(column, assay);
        OptionalDouble given = titers.given(side);
        int[] beyond = Rows.where(
                column.size(), i -> column.listed(i) != null && titers.entry(i).side() == side);
        if (given.isEmpty() && beyond.length > 0) {
            DecimalMark mark = marks.of(column, i -> titers.entry(i).numeral());
            double[] stated = Rows.compute(
                    beyond.length, k -> titers.entry(beyond[k]).numeral().under(mark));
            given = Stats.isConstant(stated) ? OptionalDouble.of(stated[0]) : given;
        }
        return given.stream()
                .map(value -> assay.isLog10() ? Math.pow(10, value) : value)
                .filter(Double::isFinite)
                .findFirst();
    }

    static double[] read(FileColumn column, DecimalMarks marks, ReadOptions.Assay assay) {
        Titers titers = new Titers(column, assay);
        double[] values = Quantities.read(
                column,
                i -> titers.entry(i).numeral(),
                marks,
                ". If it means that nothing was measured, name it in {reading.missing}");
        titers.undoTimes(values);
        titers.refuseFractions(values);
        Sentinels.refuse(column, values);
        titers.applyLimits(values);
        if (assay.log10()) {
            int bad = column.first(i -> values[i] <= 0);
            if (bad >= 0) {
                throw column.error(
                        bad,
                        "has no logarithm. "
                                + (values[bad] < 0
                                        ? "If the markers are logarithms already, use {reading.marker_is_log10} in place of {reading.log10}"
                                        : "If 0 stands for a titer under the assay's limit, give that limit in {reading.lower_limit}, with {reading.below_limit} half. Only if nothing was measured, say {reading.missing} "
                                                + column.name + "=0"));
            }
            Arrays.setAll(values, i -> Math.log10(values[i]));
        }
        return values;
    }

    /** Whether text that is not a number is one of these notations. */
    static boolean isNotation(String text) {
        Matcher parts = NOTATION.matcher(text);
        return BELOW.matcher(text).matches()
                || ABOVE.matcher(text).matches()
                || (parts.matches() && Numeral.of(parts.group(3)).isNumber());
    }

    private Entry entry(int i) {
        Cell cell = column.listed(i);
        if (zero != null
                && (column.numeral(i).withPoint() == 0 || column.numeral(i).withComma() == 0)
                && !column.isBlank(i)) {
            return zero;
        }
        return cell instanceof Cell.Written
                        && !column.isBlank(i)
                        && !column.numeral(i).isNumber()
                ? entries.computeIfAbsent(cell, unread -> parse(i))
                : new Entry(column.numeral(i), 0, false);
    }

    private OptionalDouble given(int side) {
        ReadOptions.ByColumn limit = side < 0 ? assay.lowerLimit() : assay.upperLimit();
        return limit.of(column.name).stream()
                .mapToDouble(text -> Condition.number(text.replaceFirst("^1:", ""))
                        .orElseThrow(() -> InvalidInput.field(
                                InvalidInput.Reason.WRONG_TYPE, limit.field(), Text.quote(text) + " is not a number")))
                .findFirst();
    }

    private Entry parse(int i) {
        String text = column.text(i).replaceFirst("^1:([<≤>≥]=?)", "$11:");
        boolean below = BELOW.matcher(text).matches();
        if (below || ABOVE.matcher(text).matches()) {
            double value = given(below ? -1 : 1)
                    .orElseThrow(() -> column.error(
                            i,
                            "is beyond a limit of the assay that it does not state; give the limit with {"
                                    + (below ? assay.lowerLimit() : assay.upperLimit()).field()
                                    + "} VALUE, and a rule with {reading.below_limit}"));
            return new Entry(Numeral.of(value), below ? -1 : 1, false);
        }
        Matcher parts = NOTATION.matcher(text);
        Numeral numeral = parts.matches() ? Numeral.of(parts.group(3)) : Numeral.NONE;
        if (!numeral.isNumber()) {
            if (CLOCK.matcher(text).matches()) {
                throw column.error(i, "is a time of day, which is what Excel makes of a titer such as 1:80" + AS_TEXT);
            }
            return new Entry(numeral, 0, false);
        }
        boolean ratio = parts.group(2) != null;
        if (ratio && assay.isLog10()) {
            throw column.error(
                    i, "is a dilution, not a logarithm; use {reading.log10} in place of {reading.marker_is_log10}");
        }
        // No dilution is written to a thousandth, so a mark there separates thousands.
        return new Entry(
                ratio && !Double.isNaN(numeral.withPoint() + numeral.withComma())
                        ? Numeral.of(Math.max(numeral.withPoint(), numeral.withComma()))
                        : numeral,
                parts.group(1) == null ? 0 : "<≤".contains(parts.group(1)) ? -1 : 1,
                ratio);
    }

    /** Excel stores 1:40 as 100 minutes, in days. From 1:60 up it does not even show them as times. */
    private void undoTimes(double[] values) {
        int date = column.first(i -> isShown(i, Cell.Shown.DATE) && !Double.isNaN(values[i]));
        if (date >= 0) {
            throw column.error(date, "is shown as a date, which is what Excel makes of a titer such as 1/40" + AS_TEXT);
        }
        IntPredicate timed = i -> isShown(i, Cell.Shown.TIME) && !Double.isNaN(values[i]);
        IntPredicate suspect = i -> timed.test(i) || (values[i] % 1 > 0 && entry(i).side() == 0 && !entry(i).ratio());
        IntPredicate fits = i -> {
            double titer = values[i] * MINUTES_A_DAY - 60;
            long whole = Math.round(titer);
            return Math.abs(titer - (double) whole) < (timed.test(i) ? 0.01 : 0.08)
                    && whole > 0
                    && (timed.test(i) || 25 % (whole >> Long.numberOfTrailingZeros(whole)) == 0);
        };
        boolean anyTimed = column.first(timed) >= 0;
        int misfit = column.first(suspect.and(fits.negate()));
        if (anyTimed && (misfit >= 0 || assay.isLog10())) {
            throw column.error(
                    misfit >= 0 ? misfit : column.first(timed),
                    "stands among titers that Excel turned into times, and cannot be turned back" + AS_TEXT);
        }
        if (misfit >= 0 || assay.isLog10()) {
            return;
        }
        int[] times = Rows.where(values.length, suspect);
        if (anyTimed
                || Stats.hasMoreValuesThan(Rows.pick(values, times), 1)
                || column.first(i -> entry(i).ratio()) >= 0) {
            for (int i : times) {
                values[i] = Math.rint(values[i] * MINUTES_A_DAY - 60);
            }
            column.notice(
                    "TITERS_FROM_TIMES",
                    times.length,
                    "that Excel had turned into times, as it does 1:40, became titers again");
        }
    }

    private void refuseFractions(double[] values) {
        int fraction = entries.values().stream().anyMatch(Entry::ratio)
                ? column.first(i -> values[i] > 0 && values[i] < 1)
                : -1;
        if (fraction >= 0) {
            throw column.error(
                    fraction,
                    "is under 1 among dilutions such as 1:40, so it may be one that was divided out; write it as they are");
        }
    }

    private boolean isShown(int i, Cell.Shown shown) {
        return column.listed(i) instanceof Cell.Stored stored && stored.shown() == shown;
    }

    private void applyLimits(double[] values) {
        int[] beyond =
                entries.isEmpty() && zero == null ? new int[0] : Rows.where(values.length, i -> entry(i).side() != 0);
        boolean natural = column.first(i -> values[i] < 0) < 0;
        for (int i : beyond) {
            boolean halved = assay.belowLimit() == BelowLimit.BELOW_LIMIT_HALF && entry(i).side() < 0;
            if (assay.belowLimit() == BelowLimit.BELOW_LIMIT_REFUSE) {
                throw column.error(
                        i,
                        "is beyond a limit of the assay; say how to treat it with {reading.below_limit} half or {reading.below_limit} limit");
            }
            if (halved && !assay.isLog10() && (values[i] <= 0 || !natural)) {
                throw column.error(
                        i,
                        "cannot be halved, since the column is not in positive natural units; use {reading.below_limit} limit, or"
                                + " add {reading.marker_is_log10} if the markers are logarithms");
            }
            values[i] = !halved ? values[i] : assay.isLog10() ? logOfHalf(values[i]) : values[i] / 2;
        }
        double highest = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
        column.notice(
                "SEVERAL_UPPER_LIMITS",
                (int) Arrays.stream(beyond)
                        .filter(i -> entry(i).side() > 0 && values[i] < highest)
                        .count(),
                "above a limit that other titers exceed may be higher still; thresholds past that limit leave them out");
        column.notice(
                "TITERS_AT_LIMIT",
                beyond.length,
                "beyond a limit of the assay became "
                        + (assay.belowLimit() == BelowLimit.BELOW_LIMIT_HALF
                                ? "half the lower limit, or the upper limit"
                                : "that limit"));
    }

    /** To as many decimals as the limit has, so that half of 1.301 is 1 and not just under it. */
    private static double logOfHalf(double limit) {
        double exact = limit - Math.log10(2);
        int decimals = BigDecimal.valueOf(limit).stripTrailingZeros().scale();
        return decimals <= 0
                ? exact
                : BigDecimal.valueOf(exact)
                        .setScale(Math.min(14, Math.max(2, decimals)), RoundingMode.HALF_EVEN)
                        .doubleValue();
    }
}
