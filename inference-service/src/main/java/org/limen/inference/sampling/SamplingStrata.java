package org.limen.inference.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.limen.core.message.Enough;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Part;
import org.limen.inference.study.Share;

/**
 * The strata of phase two: the outcome's classes, crossed with the caller's columns. Dropouts make the last stratum.
 *
 * @param classes each row's outcome class, or that of the class that stands for it
 * @param codes each row's stratum, numbered from 0 without gaps
 * @param labels each stratum's
 * @param absent the parts of outcome classes that were all but never sampled, so that other classes stand for them
 */
public record SamplingStrata(int[] classes, int[] codes, List<String> labels, List<Part> absent) {

    /** With fewer rows on either side, a class's mean is all that can be learned. */
    private static final int LEAST_TO_LEARN = 20;

    private static final double ALPHA = 0.01;

    public static SamplingStrata of(Cohort cohort, List<Variable> columns, Optional<Dropouts> dropouts) {
        int n = cohort.rows();
        int[] named = new int[n];
        for (Variable column : columns) {
            named = crossed(named, column.codes());
        }
        IntPredicate stayed = i -> dropouts.isEmpty() || !dropouts.get().contains(i);
        List<OutcomeClass> found = OutcomeClass.of(cohort, stayed, named);
        int[] own = new int[n];
        Arrays.fill(own, found.size());
        for (int c = 0; c < found.size(); c++) {
            for (int row : found.get(c).rows()) {
                own[row] = c;
            }
        }
        int[] classes = own.clone();
        List<Part> absent = new ArrayList<>();
        for (int[] rows : Rows.byCode(named)) {
            Map<Integer, int[]> cells = Arrays.stream(Rows.byCode(Rows.pick(own, rows)))
                    .filter(cell -> cell.length > 0 && stayed.test(rows[cell[0]]))
                    .collect(Collectors.toMap(
                            cell -> own[rows[cell[0]]], cell -> Rows.pick(rows, cell), (a, b) -> a, TreeMap::new));
            cells.forEach((c, cell) -> standIn(cohort, found, c, cells).ifPresent(host -> {
                Arrays.stream(cell).forEach(row -> classes[row] = host);
                if (differ(cohort, cell, Objects.requireNonNull(cells.get(host)))) {
                    absent.add(new Part(found.get(c).label() + describe(columns, cell[0]), cell));
                }
            }));
        }
        int[] within = named;
        Arrays.setAll(within, i -> stayed.test(i) ? within[i] : 0);
        int[] codes = crossed(classes, within);
        List<String> labels = Arrays.stream(Rows.byCode(codes))
                .map(rows -> !stayed.test(rows[0])
                        ? dropouts.orElseThrow().label()
                        : Arrays.stream(rows)
                                        .map(i -> own[i])
                                        .distinct()
                                        .sorted()
                                        .mapToObj(c -> found.get(c).label())
                                        .collect(Collectors.joining(" or "))
                                + describe(columns, rows[0]))
                .toList();
        return new SamplingStrata(classes, codes, labels, absent);
    }

    /** Refuses a stratum that counts but has nobody to stand for it. */
    void requireSampled(Cohort cohort, Optional<Dropouts> dropouts) {
        for (int[] rows : Rows.byCode(codes)) {
            if (cohort.countSampled(rows) == 0
                    && dropouts.filter(left -> left.contains(rows[0])).isEmpty()) {
                throw InvalidInput.field(
                        InvalidInput.Reason.EMPTY_STRATUM,
                        "options.sampling_strata",
                        cohort.about("nobody in the sampling stratum (" + labels.get(codes[rows[0]])
                                + ") has a marker, so nobody can stand for its " + Text.count(rows.length, "row")
                                + ". Use coarser strata, give weights, or filter those rows out"));
            }
        }
    }

    /** The rows that count in each of {@code classes} with enough of them sampled, and not sampled. */
    static List<int[]> learnable(int[] classes, Cohort cohort, double[] cohortWeights) {
        return Arrays.stream(Rows.byCode(classes))
                .map(members ->
                        Arrays.stream(members).filter(i -> cohortWeights[i] > 0).toArray())
                .filter(rows -> {
                    int measured = cohort.countSampled(rows);
                    return Math.min(measured, rows.length - measured) >= LEAST_TO_LEARN;
                })
                .toList();
    }

    /** Whether so few of these rows have a marker that the variance among them cannot be told. */
    public static boolean isThin(Cohort cohort, int[] rows) {
        int sampled = cohort.countSampled(rows);
        return sampled < Enough.FOR_A_VARIANCE && rows.length > 2 * sampled;
    }

    /** The class that stands for class {@code c} in one named stratum, if it cannot stand for itself there. */
    private static OptionalInt standIn(Cohort cohort, List<OutcomeClass> found, int c, Map<Integer, int[]> cells) {
        IntPredicate stands = k -> {
            int[] cell = cells.get(k);
            return cell != null
                    && cohort.countSampled(cell) > 0
                    && !(found.get(k).kind() == OutcomeClass.Kind.LATER_EVENT && isThin(cohort, cell));
        };
        return stands.test(c)
                ? OptionalInt.empty()
                : Arrays.stream(found.get(c).standIns(found)).filter(stands).findFirst();
    }

    private static boolean differ(Cohort cohort, int[] cell, int[] host) {
        int sampled = cohort.countSampled(cell);
        double total = sampled + cohort.countSampled(host);
        double rows = cell.length + host.length;
        return new Share(cell.length, sampled, total * cell.length / rows).devianceWithin(new Share(rows, total, total))
                > Share.critical(ALPHA);
    }

    private static int[] crossed(int[] outer, int[] inner) {
        return Variable.numeric("strata", Rows.compute(outer.length, i -> (double) outer[i] * inner.length + inner[i]))
                .codes();
    }

    private static String describe(List<Variable> columns, int row) {
        return columns.stream().map(column -> ", " + column.describe(row)).collect(Collectors.joining());
    }
}
