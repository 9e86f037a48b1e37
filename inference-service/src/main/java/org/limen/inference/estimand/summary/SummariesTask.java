package org.limen.inference.estimand.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.inference.estimand.marker.Response;
import org.limen.inference.sampling.Lift;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Descriptives;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Question;

/** Summarizes one marker: in a group's cohort, and then in its reference arm. */
final class SummariesTask implements Estimand.Task<Summaries.Answer> {
    private static final double[] QUANTILES = {0.05, 0.25, 0.5, 0.75, 0.95};

    private final Summaries asked;
    private final String name;

    /** Its place among the marker values is the lowest, which everyone reaches. */
    private record Of(Summaries.People people, Summaries.Statistic statistic, double place) implements Key {}

    SummariesTask(Summaries asked, String name) {
        this.name = name;
        this.asked = asked;
    }

    @Override
    public int size() {
        return 2 * Summaries.People.values().length;
    }

    @Override
    public double cost(Question question, int endpoints) {
        return 0;
    }

    @Override
    public boolean needsOutcome(Question question) {
        return false;
    }

    @Override
    public List<Doubt> explanations() {
        return List.of();
    }

    @Override
    public boolean growsWithHorizon() {
        return false;
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        Weighting weighting = fits.split.own;
        Direction direction = fits.job.direction();
        double[] marker = marker(weighting, direction);
        double lowest = direction.orient(weighting.lowestMarker());
        Optional<double[]> responses = Optional.ofNullable(asked.lowerLimits().get(name))
                .map(limit -> Response.least(fits.job.study().marker(name), limit, fits.job.notices()))
                .map(least -> Arrays.stream(marker).map(a -> a >= least ? 1 : 0).toArray());
        List<Outcome> endpoints = weighting.sample().outcome().endpoints();
        List<Cell> cells = new ArrayList<>();
        for (int h = 0; h < endpoints.size(); h++) {
            for (Summaries.People people :
                    Summaries.People.of(weighting.cohort().outcome())) {
                WeightedMean among = new WeightedMean(new Lift(weighting), people.weights(weighting, endpoints.get(h)));
                cells.add(new Cell(
                        h,
                        Estimator.UNADJUSTED,
                        asked.geometric()
                                ? among.geometric(new Of(people, Summaries.Statistic.GEOMETRIC_MEAN, lowest), marker)
                                : among.arithmetic(new Of(people, Summaries.Statistic.MEAN, lowest), marker)));
                if (responses.isPresent()) {
                    cells.add(new Cell(
                            h,
                            Estimator.UNADJUSTED,
                            among.share(new Of(people, Summaries.Statistic.RESPONSE_RATE, lowest), responses.get())));
                }
            }
        }
        return cells;
    }

    @Override
    public Summaries.Answer infer(Estimates estimates, Baselines baselines) {
        Optional<Estimates> reference = baselines.arm().flatMap(arm -> arm.runOnMarkers(this));
        return new Summaries.Answer(
                IntStream.range(
                                0,
                                estimates
                                        .cohort()
                                        .weighting()
                                        .sample()
                                        .outcome()
                                        .endpoints()
                                        .size())
                        .mapToObj(h -> Stream.concat(
                                        groups(estimates, h, false),
                                        reference.stream().flatMap(arm -> groups(arm, h, true)))
                                .toList())
                        .toList(),
                Characteristic.of(
                        estimates.cohort().split(),
                        baselines
                                .reference()
                                .map(arm -> arm.estimates().cohort().split().own)));
    }

    private static Stream<Summaries.Group> groups(Estimates estimates, int h, boolean reference) {
        Weighting weighting = estimates.cohort().split().own;
        Confidence confidence = estimates.job().question().confidence();
        double[] marker = marker(weighting, estimates.job().direction());
        Function<Summaries.People, List<Estimate>> of = people -> estimates.curve(h, Estimator.UNADJUSTED).stream()
                .filter(each -> ((Of) each.key()).people == people)
                .toList();
        return Summaries.People.of(weighting.cohort().outcome()).stream().map(people -> {
            Outcome endpoint = weighting.sample().outcome().endpoints().get(h);
            double[] weights = people.weights(weighting, endpoint);
            int rows = Rows.where(weights.length, i -> weights[i] > 0 && people.hold(endpoint, i)).length;
            List<Estimate> own = of.apply(people);
            return new Summaries.Group(
                    reference,
                    people,
                    rows,
                    rows < Descriptives.SMALLEST_STRATUM
                            ? new double[0]
                            : Arrays.stream(QUANTILES)
                                    .map(new Distribution(marker, weights)::quantile)
                                    .toArray(),
                    IntStream.range(0, own.size())
                            .mapToObj(k -> new Summaries.Figure(
                                    ((Of) own.get(k).key()).statistic,
                                    own.get(k).statuses(),
                                    confidence.interval(own.get(k)),
                                    people == Summaries.People.CASES
                                            ? Optional.of(Comparison.of(
                                                            List.of(own.get(k)),
                                                            List.of(of.apply(Summaries.People.NON_CASES)
                                                                    .get(k)),
                                                            false,
                                                            confidence)
                                                    .get(0))
                                            : Optional.empty()))
                            .toList());
        });
    }

    private static double[] marker(Weighting weighting, Direction direction) {
        return Arrays.stream(weighting.sample().marker()).map(direction::orient).toArray();
    }
}
