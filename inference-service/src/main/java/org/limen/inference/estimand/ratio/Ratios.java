package org.limen.inference.estimand.ratio;

import com.github.kagkarlsson.scheduler.task.Task;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.work.Workers;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.stats.FlatTest;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimator;

/**
 * The marker's hazard ratios or, without times, its odds ratios: per unit, per standard deviation, and by bin.
 *
 * @param edges the caller's, increasing; if there are none, {@code bins} bins get equal weight
 * @param required whether a cohort that has no ratios is refused, and not skipped
 */
public record Ratios(int bins, double[] edges, Direction direction, boolean required)
        implements Estimand<List<Ratios.Answer>> {

    static final String OF_SCORE = "a hazard or odds ratio needs an event, and this outcome is a score";

    /**
     * One endpoint's ratios. A p-value is NaN where there is no test.
     *
     * @param slope the test per unit, which is that per SD too
     * @param ofBins each against the lowest, from the second on
     */
    public record Answer(
            Estimator estimator,
            Slope slope,
            List<Bin> bins,
            List<Ratio> ofBins,
            double binsPValue,
            Fit fit,
            Optional<Incidence> incidence,
            List<String> remarks) {

        Answer with(FamilyTest family) {
            return new Answer(
                    estimator,
                    new Slope(slope.perUnit, slope.perDeviation, slope.deviation, slope.test, Optional.of(family)),
                    bins,
                    ofBins,
                    binsPValue,
                    fit,
                    incidence,
                    remarks);
        }
    }

    /** One ratio, with the standard errors of its logarithm. */
    public record Ratio(Statuses statuses, Uncertain value, double pValue) {}

    /** The marker as one straight term; {@code family} adjusts its test for the other markers'. */
    public record Slope(
            Ratio perUnit, Ratio perDeviation, double deviation, FlatTest test, Optional<FamilyTest> family) {}

    /** A bin, with its rows that have a marker and the cases among them. */
    public record Bin(MarkerBin range, int rows, int events) {}

    /** The checks of the straight model. */
    public record Fit(double linearity, Optional<ProportionalHazards> hazards) {}

    @Override
    public Task<List<Answer>> on(About about, Weighting cohort, List<Weighting> compared) {
        boolean score = cohort.cohort().outcome() instanceof Outcome.Bounded;
        if (score && required) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "options.ratios",
                    cohort.cohort().about(OF_SCORE + ". Use {options.risk_at} or {options.bins} for its mean"));
        }
        return new RatiosTask(
                cohort,
                MarkerBin.between(
                        edges.length > 0 ? edges : MarkerBin.edges(compared, direction, bins), cohort, direction),
                !score);
    }

    /** Each endpoint's tests per unit are a family. */
    @Override
    public List<List<Answer>> acrossMarkers(List<List<Answer>> answers, Confidence confidence, Workers workers) {
        List<List<FamilyTest>> byEndpoint = workers.map(
                answers.get(0).size(),
                h -> FamilyTest.of(
                        answers.stream()
                                .map(marker -> marker.get(h).slope().test())
                                .toList(),
                        confidence));
        return IntStream.range(0, answers.size())
                .mapToObj(m -> IntStream.range(0, byEndpoint.size())
                        .mapToObj(h ->
                                answers.get(m).get(h).with(byEndpoint.get(h).get(m)))
                        .toList())
                .toList();
    }
}
