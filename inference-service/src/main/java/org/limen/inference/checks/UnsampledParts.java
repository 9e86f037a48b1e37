package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Dropouts;
import org.limen.inference.sampling.SamplingStrata;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Part;

/**
 * Finds parts of a cohort that hold risk but have no markers, or nearly none. No weights can make others stand for them.
 * A part without cases needs no markers, and under matching it gets none.
 */
public final class UnsampledParts {
    /** An outcome class without markers is weighted with the most similar class. That matters from this share of the rows or events. */
    private static final double CLASS_STAKE = 0.05;

    private static final int MOST_CATEGORIES = 20;

    private UnsampledParts() {}

    /** At most one doubt, which names the largest parts. */
    static List<Doubt> of(WeightedCohort weighted) {
        return doubts(
                weighted.cohort(),
                weighted.sampling().strata(),
                weighted.sampling().dropouts());
    }

    static List<Doubt> doubts(Cohort cohort, SamplingStrata strata, Optional<Dropouts> dropouts) {
        if (cohort.sampledRows().length == cohort.rows()) {
            return List.of();
        }
        List<Part> parts = new ArrayList<>(alongColumns(cohort, dropouts));
        double stake = cohort.stake(Part.union(parts)).events();
        String remedy = remedy(parts);
        boolean classAbsent = cohort.stake(Part.union(strata.absent())).larger() >= CLASS_STAKE;
        parts.addAll(classAbsent ? strata.absent() : List.of());
        if (parts.isEmpty()) {
            return List.of();
        }
        return List.of(new Doubt(
                Status.UNSAMPLED_GROUP,
                cohort.notice(
                        "UNSAMPLED_GROUP",
                        "A part of the cohort has no markers, or nearly none, so the data cannot say what its risk would be: "
                                + Part.list(parts, cohort, part -> markers(cohort, part.rows()))
                                + ". " + remedy),
                row -> classAbsent || row.minds(stake)));
    }

    private static String markers(Cohort cohort, int[] rows) {
        int all = cohort.countSampled(rows);
        return Text.count(all, "marker")
                + (all == 0
                        ? ""
                        : ", "
                                + cohort.countSampled(Arrays.stream(rows)
                                        .filter(cohort.outcome()::isEvent)
                                        .toArray()) + " of them from cases");
    }

    private static String remedy(List<Part> parts) {
        if (parts.isEmpty()) {
            return "Measure markers there, or analyse an endpoint whose cases could all be sampled. Do not filter those rows out, which would select on the outcome.";
        }
        return parts.stream().anyMatch(part -> part.label().contains("' = blank"))
                ? "If that covariate is blank because those people were not sampled, say so ({options.phase_two_covariates}). Leave them out only if the blank was settled at baseline."
                : "Measure markers there. If the design excluded those people, leave them out ({options.where}), cases and non-cases alike, and report the curve for the rest.";
    }

    private static List<Part> alongColumns(Cohort cohort, Optional<Dropouts> dropouts) {
        List<Variable> columns = Stream.concat(cohort.phaseOne().stream(), cohort.units().cluster().stream())
                .toList();
        Shortage all = shortage(cohort, i -> true, columns.size());
        Shortage completers = dropouts.map(left -> shortage(cohort, i -> !left.contains(i), columns.size()))
                .orElse(all);
        List<Part> parts = new ArrayList<>();
        for (Variable column : columns) {
            // Clusters' numbers have no order, so clusters are searched one by one and not as ranges.
            boolean ordered = column.labels() == null && cohort.phaseOne().contains(column);
            // Dropout that rises along a continuous covariate is weighted for, so dropouts are left out of that search.
            // Nobody can stand for a whole category that dropped out, so there they count.
            Shortage search = ordered && Stats.hasMoreValuesThan(column.values(), MOST_CATEGORIES) ? completers : all;
            List<Part> found = new ArrayList<>(search.among(i -> true, "", column, ordered));
            if (found.isEmpty()) {
                for (boolean cases : List.of(true, false)) {
                    IntPredicate members = i -> cohort.outcome().isEvent(i) == cases;
                    String who = cases ? ", among its cases" : ", among its non-cases";
                    // A subcohort may be drawn by whole clusters, which leaves many of them without a control.
                    found.addAll(
                            cohort.phaseOne().contains(column)
                                    ? search.among(members, who, column, ordered)
                                    : search.singly(members, who, column, false));
                }
            }
            parts.addAll(cohort.stake(Part.union(found)).events() > Enough.SHARE_TO_MATTER ? found : List.of());
        }
        return parts;
    }

    private static Shortage shortage(Cohort cohort, IntPredicate counted, int columns) {
        double[] probability = new double[cohort.rows()];
        IntPredicate isCase = cohort.outcome()::isEvent;
        for (IntPredicate side : List.of(isCase, isCase.negate())) {
            int[] rows = Rows.where(cohort.rows(), side.and(counted));
            Rows.scatter(Rows.filled(rows.length, (double) cohort.countSampled(rows) / rows.length), rows, probability);
        }
        double[] risk = Rows.compute(
                cohort.rows(), i -> isCase.test(i) ? cohort.outcome().values()[i] : 0);
        return new Shortage(counted, cohort::isSampled, probability, risk, 3 * columns);
    }
}
