package org.limen.files.persons;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;

/** Some columns taken together, and how often rows would agree in all of them by chance. */
final class Profile {
    /** Rows of one label past these add no evidence, which bounds the work. */
    private static final int MOST_ROWS = 10;

    /** A number for each combination of cells; NaN where all are blank. */
    final double[] codes;
    /** For each number of rows, the probability that no two of them differ. */
    private final double[] agreement = new double[MOST_ROWS + 1];

    Profile(List<Variable> columns, int rows) {
        codes = codes(columns, rows);
        double[] sorted = Arrays.stream(codes).filter(Double::isFinite).sorted().toArray();
        double blanks = 1 - (double) sorted.length / rows;
        Arrays.setAll(agreement, k -> Math.pow(blanks, k));
        double[] allBlank = agreement.clone();
        for (int from = 0, to = 0; from < sorted.length; from = to) {
            while (to < sorted.length && sorted[to] == sorted[from]) {
                to++;
            }
            double power = 1;
            for (int k = 1; k <= MOST_ROWS; k++) {
                power *= blanks + (double) (to - from) / rows;
                agreement[k] += power - allBlank[k];
            }
        }
    }

    /** The codes alone, without the work of finding how often they agree. */
    static double[] codes(List<Variable> columns, int rows) {
        return Rows.compute(rows, i -> {
            long hash = 0;
            boolean blank = true;
            for (Variable column : columns) {
                hash = (hash ^ Double.doubleToLongBits(column.values()[i] + 0.0)) * 0x9E3779B97F4A7C15L;
                hash ^= hash >>> 32;
                blank &= column.isMissing(i);
            }
            return blank ? Double.NaN : (double) (hash >>> 11);
        });
    }

    /** How many combinations there are. */
    int count() {
        return Stats.distinct(Arrays.stream(codes).filter(Double::isFinite).toArray()).length;
    }

    boolean varies() {
        return agreement[2] < 1 - 1e-12;
    }

    /** Whether it stays the same within labels, where chance would surely have varied it. */
    boolean isFixedBy(Labelling labels) {
        double logChance = 0;
        double expected = 0;
        int observed = 0;
        for (int[] rows : labels.groups()) {
            double chance = agreement[Math.min(rows.length, MOST_ROWS)];
            logChance += Math.log(chance);
            expected += 1 - chance;
            observed += Labelling.differ(codes, rows) ? 1 : 0;
        }
        return Evidence.isStrong(observed, expected, logChance) && (!labels.areRuns() || changesBetween(labels));
    }

    /**
     * In a file that is sorted by these columns, neighbouring rows agree whoever they are. So agreement within runs of rows
     * counts only if the cells usually change between runs.
     */
    private boolean changesBetween(Labelling runs) {
        double[] first = runs.firstRows(codes.length);
        double changes = 0;
        double previous = Double.NaN;
        for (double code : codes) {
            changes += code < previous || code > previous ? 1 : 0;
            previous = Double.isNaN(code) ? previous : code;
        }
        long filled = IntStream.range(0, codes.length)
                .filter(i -> !Double.isNaN(codes[i]))
                .mapToDouble(i -> first[i])
                .distinct()
                .count();
        return Evidence.isStrongIn(runs.groups().size(), 0, 1 - Math.min(1, changes / (double) filled));
    }
}
