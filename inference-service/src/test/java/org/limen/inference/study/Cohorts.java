package org.limen.inference.study;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Sampling;
import org.limen.inference.sampling.WeightColumn;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.sampling.Weighting;

/** Small cohorts for tests of the design's rules. */
public final class Cohorts {
    private Cohorts() {}

    public static Cohort of(double[] marker, Outcome outcome, Variable... covariates) {
        return new Cohort(
                "all",
                "",
                marker,
                outcome,
                List.of(covariates),
                List.of(),
                Units.independent("all", marker.length),
                Optional.empty());
    }

    public static Outcome binary(int rows, IntPredicate isCase) {
        return new Outcome.Binary(Rows.compute(rows, i -> isCase.test(i) ? 1 : 0), 0, 1);
    }

    public static Variable factor(String name, double[] codes) {
        int last = (int) Arrays.stream(codes).max().orElseThrow();
        return new Variable(
                name,
                codes,
                IntStream.rangeClosed(0, last).mapToObj(k -> "L" + k).toList());
    }

    public static Weighting whole(Cohort cohort) {
        return Weighting.known(cohort, Rows.filled(cohort.rows(), 1));
    }

    /** Every row has a marker. */
    public static WeightedCohort weighted(Cohort cohort) {
        Sampling everyone = Sampling.of(cohort, Optional.empty(), List.of(), SamplingRule.AS_GIVEN, notice -> {});
        return WeightedCohort.of(everyone, whole(cohort));
    }

    /** Weighted by its strata's shares, or by the given weights, with a marker wherever the cohort has one. */
    public static WeightedCohort sampled(Cohort cohort, Optional<double[]> weights, Variable... strata) {
        Sampling sampling = Sampling.of(
                cohort,
                weights.map(values -> new WeightColumn(values, false)),
                List.of(strata),
                SamplingRule.AS_GIVEN,
                notice -> {});
        return WeightedCohort.of(sampling, sampling.weigh(Sampling.Models.unfitted(cohort.rows())));
    }
}
