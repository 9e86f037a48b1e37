package org.limen.files;

import java.time.LocalDate;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.files.format.Cell;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;
import org.limen.files.format.TimeScale;

/** One column in the rows that are used, with what counts as blank in it. Positions count those rows from 0. */
final class FileColumn {
    /** What pandas makes of a 0 in a SAS transport file: 16 to the power −65. */
    private static final double FALSE_ZERO = 0x1p-260;

    final String name;
    final Consumer<Notice> notices;
    /** Whether the user has said that the column has no codes for a missing value but those named. */
    final boolean isSettled;

    /** Whether a data frame declares it to hold categories. */
    final boolean holdsLabels;

    final boolean blankIsNo;
    final TimeScale timeScale;
    private final FileRows used;
    private final RawColumn raw;
    private final int[] rows;
    private final Set<String> codes;
    private final double[] numericCodes;

    FileColumn(String name, FileRows used, int position, ReadOptions.Notation notation, Consumer<Notice> notices) {
        this.name = name;
        this.used = used;
        RawTable table = used.table();
        rows = used.rows();
        this.notices = notice -> notices.accept(notice.about(name));
        raw = table.column(position);
        holdsLabels = table.holdsLabels(position);
        timeScale = table.timeScale(position);
        codes = notation.missing().of(name).stream()
                .map(code -> code.equals("none") ? "" : code.toLowerCase(Locale.ROOT))
                .collect(Collectors.toCollection(HashSet::new));
        isSettled = notation.missing().of(name).contains("none");
        codes.remove("");
        numericCodes = codes.stream()
                .mapToDouble(code -> Numeral.of(code).withPoint())
                .filter(Double::isFinite)
                .toArray();
        blankIsNo = notation.blankIsNo().stream().anyMatch(flag -> Header.isSameName(flag, name));
    }

    boolean suggestsDecimalComma() {
        return used.table().suggestsDecimalComma();
    }

    int size() {
        return rows.length;
    }

    /** Null for a plain number. */
    @Nullable
    Cell listed(int i) {
        return raw.listed(rows[i]);
    }

    String text(int i) {
        if (listed(i) instanceof Cell.Unknown unknown) {
            throw error(i, unknown.problem());
        }
        return isFalseZero(i) ? "0" : raw.text(rows[i]);
    }

    /** For a message: a stored date as its program shows it. */
    String shown(int i) {
        double day =
                Math.floor((double) timeScale.zero().toEpochDay() + numeral(i).withPoint() / timeScale.perDay());
        return Math.abs(day) < Integer.MAX_VALUE && Dates.isDate(this, i)
                ? LocalDate.ofEpochDay((long) day).toString()
                : raw.text(rows[i]);
    }

    Numeral numeral(int i) {
        Numeral numeral = raw.numeral(rows[i]);
        return isFalseZero(numeral) ? Numeral.of(0) : numeral;
    }

    /** Whether the cell is empty, an error, or a code that the user has named. */
    boolean isMissing(int i) {
        Cell cell = listed(i);
        return (cell != null && cell.text().isEmpty()) || isCode(i);
    }

    /** Whether the cell is a word such as NA, which among labels could be one. */
    boolean isBlankWord(int i) {
        Cell cell = listed(i);
        return cell instanceof Cell.Written && !cell.isEmpty() && Cells.isBlank(cell.text());
    }

    boolean isBlank(int i) {
        return isMissing(i) || isBlankWord(i);
    }

    /** Whether the cell is blank because nothing was entered, as a flag's "no" is. Beside empty cells, NA says more. */
    boolean isUnmarked(int i) {
        Cell cell = listed(i);
        return cell != null && (cell.isEmpty() || (isBlankWord(i) && !isCode(i) && !raw.hasEmptyCells()));
    }

    int count(IntPredicate test) {
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            count += test.test(i) ? 1 : 0;
        }
        return count;
    }

    /** The first position that passes, or -1. */
    int first(IntPredicate test) {
        return IntStream.range(0, rows.length).filter(test).findFirst().orElse(-1);
    }

    String place(int i) {
        return used.places().apply(i);
    }

    InvalidInput error(int i, String problem) {
        return error(InvalidInput.Reason.WRONG_TYPE, i, problem);
    }

    InvalidInput error(InvalidInput.Reason reason, int i, String problem) {
        return InvalidInput.about(
                reason,
                name,
                used.row(i),
                "column " + Text.quote(name) + ", " + place(i) + ": " + Text.quote(shown(i)) + " " + problem);
    }

    /** Warns of {@code count} cells, if there are any. */
    void notice(String code, int count, String whatHappened) {
        if (count > 0) {
            notices.accept(new Notice(
                    code, "In " + Text.quote(name) + ", " + Text.count(count, "value") + " " + whatHappened + "."));
        }
    }

    /** Says which cells were not taken at face value. */
    void warnOfCells() {
        notice("MISSING_CODES", codes.isEmpty() ? 0 : count(this::isCode), "that {reading.missing} names became blank");
        notice(
                "ERROR_CELLS",
                count(i -> listed(i) instanceof Cell.Failed),
                "showing a spreadsheet's error became blank");
        notice(
                "FALSE_ZEROS",
                count(this::isFalseZero),
                "of 5.4e-79, which is how pandas reads a SAS transport file's 0, became 0");
    }

    private boolean isCode(int i) {
        if (codes.isEmpty()) {
            return false;
        }
        Numeral numeral = numeral(i);
        double value = Double.isNaN(numeral.withPoint()) ? numeral.withComma() : numeral.withPoint();
        for (double code : numericCodes) {
            if (code == value) {
                return true;
            }
        }
        Cell cell = listed(i);
        return (cell != null || timeScale.kind() == TimeScale.Kind.DATE)
                && codes.contains(shown(i).toLowerCase(Locale.ROOT));
    }

    private boolean isFalseZero(int i) {
        return isFalseZero(raw.numeral(rows[i]));
    }

    private static boolean isFalseZero(Numeral numeral) {
        return Math.abs(numeral.withPoint() - FALSE_ZERO) < FALSE_ZERO / 100
                || Math.abs(numeral.withComma() - FALSE_ZERO) < FALSE_ZERO / 100;
    }
}
