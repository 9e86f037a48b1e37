package org.limen.inference.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Standing;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.design.SamplingStrata.Part;

/** Finds parts of a cohort that have no markers, or nearly none. No weights can make others stand for them. */
final class UnsampledParts {
    /** The chance of a false alarm, over all columns. */
    private static final double ALPHA = 0.003;
    /** "Nearly none" is under a tenth of the others' rate with a handful of markers, or a twenty-fifth of the average. */
    private static final int HANDFUL = 10;

    private static final double OF_OTHERS = 0.1;
    private static final int MOST_MARKERS = 100;
    private static final double OF_AVERAGE = 0.04;
    /** A part matters with this share of the rows or events; an outcome class, whose neighbours are alike, with more. */
    private static final double PART_STAKE = 0.01;

    private static final double CLASS_STAKE = 0.05;
    /** Scanning a range that starts at one end counts as this many tests. */
    private static final int END_TESTS = 12;

    private static final int MOST_CATEGORIES = 20;
    private static final int MOST_NAMED = 4;

    private final Cohort cohort;
    private final IntPredicate counted;
    private final double alpha;
    /** Each row's chance of a marker, if that depended only on being a case. */
    private final double[] chance;

    private UnsampledParts(Cohort cohort, IntPredicate counted, int columns) {
        this.counted = counted;
        this.cohort = cohort;
        alpha = ALPHA / (3 * Math.max(1, columns));
        chance = new double[cohort.rows()];
        IntPredicate isCase = cohort.outcome()::isEvent;
        for (IntPredicate side : List.of(isCase, isCase.negate())) {
            int[] rows = Rows.where(cohort.rows(), side.and(counted));
            Rows.scatter(Rows.filled(rows.length, (double) cohort.countSampled(rows) / rows.length), rows, chance);
        }
    }

    /** At most one doubt, which names the largest parts. */
    static List<Doubt> doubts(Cohort cohort, SamplingStrata strata, Optional<Leavers> leavers) {
        if (cohort.sampledRows().length == cohort.rows()) {
            return List.of();
        }
        List<Variable> columns = Stream.concat(cohort.phaseOne().stream(), cohort.units().cluster().stream())
                .toList();
        UnsampledParts all = new UnsampledParts(cohort, i -> true, columns.size());
        UnsampledParts stayers = leavers.map(left -> new UnsampledParts(cohort, i -> !left.contains(i), columns.size()))
                .orElse(all);
        List<Part> parts = new ArrayList<>();
        for (Variable column : columns) {
            // A cluster's number is a name, so its neighbours are no more alike than any others.
            boolean ordered = column.labels() == null && cohort.phaseOne().contains(column);
            // Leaving thins the end of a range by degrees, and is weighted for. A whole category that left is not.
            UnsampledParts search =
                    ordered && Stats.hasMoreValuesThan(column.values(), MOST_CATEGORIES) ? stayers : all;
            parts.addAll(all.material(search.within(column, ordered), PART_STAKE));
        }
        String remedy = parts.isEmpty()
                ? "Measure markers there, or define the outcome by the events that were sampled."
                : parts.stream().anyMatch(part -> part.label().endsWith("= blank"))
                        ? "If that covariate is blank because those people were not sampled, say so (--phase-two-covariates). Leave them out only if the blank was settled at baseline."
                        : "Measure markers there, or leave that part out (--where) and report the curve for the rest.";
        parts.addAll(all.material(strata.absent(), CLASS_STAKE));
        if (parts.isEmpty()) {
            return List.of();
        }
        String named = parts.stream()
                .sorted(Comparator.comparingDouble(
                        part -> -cohort.stake(part.rows()).larger()))
                .limit(MOST_NAMED)
                .map(part -> part.label() + " (" + cohort.stake(part.rows()).describe() + "; "
                        + Text.count(cohort.countSampled(part.rows()), "marker") + ")")
                .collect(Collectors.joining("; "));
        return List.of(Doubt.everywhere(
                Standing.UNSAMPLED_GROUP,
                cohort.remark(
                        "UNSAMPLED_GROUP",
                        "A part of the cohort has no markers, or nearly none, so the data cannot say what its risk would be: "
                                + named
                                + (parts.size() > MOST_NAMED ? "; and " + (parts.size() - MOST_NAMED) + " more" : "")
                                + ". " + remedy)));
    }

    private List<Part> material(List<Part> parts, double stake) {
        int[] rows =
                parts.stream().flatMapToInt(part -> Arrays.stream(part.rows())).toArray();
        return cohort.stake(rows).larger() >= stake ? parts : List.of();
    }

    /** Looks among everyone first, and then among the cases and the others apart. */
    private List<Part> within(Variable column, boolean ordered) {
        int[] codes = column.codes();
        IntPredicate isCase = cohort.outcome()::isEvent;
        List<Part> parts = among("", i -> true, column, codes, ordered);
        return !parts.isEmpty()
                ? parts
                : Stream.concat(
                                among("cases with ", isCase, column, codes, ordered).stream(),
                                among("non-cases with ", isCase.negate(), column, codes, ordered).stream())
                        .toList();
    }

    private List<Part> among(String who, IntPredicate member, Variable column, int[] codes, boolean ordered) {
        int levels = Rows.levels(codes);
        double[][] running = new double[3][levels + 1];
        int[] example = new int[levels];
        for (int i = 0; i < codes.length; i++) {
            example[codes[i]] = i;
            if (member.test(i) && counted.test(i)) {
                running[0][codes[i] + 1]++;
                running[1][codes[i] + 1] += cohort.isSampled(i) ? 1 : 0;
                running[2][codes[i] + 1] += chance[i];
            }
        }
        for (double[] sums : running) {
            for (int level = 0; level < levels; level++) {
                sums[level + 1] += sums[level];
            }
        }
        Levels counts = (from, to) -> new Share(
                running[0][to] - running[0][from],
                running[1][to] - running[1][from],
                running[2][to] - running[2][from]);
        Share whole = counts.between(0, levels);
        int present = column.isMissing(example[levels - 1]) ? levels - 1 : levels;
        List<int[]> ranges = new ArrayList<>(ordered ? worstRange(counts, present, whole) : List.of());
        double critical = Share.critical(2 * alpha / (ordered ? 2 : levels));
        for (int level = ordered ? present : 0; level < levels; level++) {
            if (shortfall(counts.between(level, level + 1), whole) > critical) {
                ranges.add(new int[] {level, level + 1});
            }
        }
        return ranges.stream()
                .map(range -> new Part(
                        who
                                + (range[1] - range[0] == 1
                                        ? column.describe(example[range[0]])
                                        : Text.quote(column.name()) + " from "
                                                + Text.span(
                                                        column.values()[example[range[0]]],
                                                        column.values()[example[range[1] - 1]])),
                        Rows.where(codes.length, i -> member.test(i) && codes[i] >= range[0] && codes[i] < range[1])))
                .toList();
    }

    /** The rows whose codes are in [from, to). */
    private interface Levels {
        Share between(int from, int to);
    }

    /** Among ranges of values that begin and end beside a marker, the one that most surely lacks them, if any does. */
    private List<int[]> worstRange(Levels counts, int levels, Share whole) {
        int[] marked = IntStream.rangeClosed(-1, levels)
                .filter(k -> k < 0 || k == levels || counts.between(k, k + 1).sampled() > 0)
                .toArray();
        double atEnd = Share.critical(2 * alpha / Math.min(END_TESTS, 2 * levels + 1));
        double inside = Share.critical(2 * alpha / ((double) END_TESTS * marked.length));
        List<int[]> worst = List.of();
        double greatest = 0;
        for (int a = 0; a < marked.length - 1; a++) {
            for (int b = a + 1; b < marked.length; b++) {
                Share range = counts.between(marked[a] + 1, marked[b]);
                if (range.sampled() >= MOST_MARKERS) {
                    break;
                }
                double deviance = shortfall(range, whole);
                if (deviance > Math.max(greatest, a == 0 || b == marked.length - 1 ? atEnd : inside)) {
                    greatest = deviance;
                    worst = List.of(new int[] {marked[a] + 1, marked[b]});
                }
            }
        }
        return worst;
    }

    /** The deviance of a part that has nearly no markers; otherwise 0. */
    private static double shortfall(Share part, Share whole) {
        Share others = whole.minus(part);
        double atOthersRate = part.expected() * others.sampled() / others.expected();
        boolean nearlyNone = part.sampled() < Math.min(HANDFUL, OF_OTHERS * atOthersRate)
                || part.sampled() < Math.min(MOST_MARKERS, OF_AVERAGE * part.expected());
        return nearlyNone ? part.devianceWithin(whole) : 0;
    }
}
