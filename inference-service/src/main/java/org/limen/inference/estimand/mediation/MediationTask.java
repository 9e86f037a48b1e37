package org.limen.inference.estimand.mediation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.estimand.marker.Response;
import org.limen.inference.estimand.risk.AdjustedRisks;
import org.limen.inference.estimand.risk.AlongWeights;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Steps;
import org.limen.inference.estimand.risk.Whole;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Fieller;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Direction;
import org.limen.inference.workflow.Baseline;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Job;
import org.limen.inference.workflow.ReferenceArm;

/** Estimates one cohort's overall risk and its risk without a response, and sets both against the reference arm's. */
final class MediationTask extends AdjustedRisks implements Estimand.Task<List<Mediation.Answer>> {

    /** The share of the reference arm that may respond, as by an assay's false positives. */
    private static final double MOST_RESPONDING = 0.05;

    private final String marker;
    private final Optional<Double> limit;

    /** Why an effect is withheld. */
    private record Fault(Status status, String reason) {}

    MediationTask(String marker, Optional<Double> limit) {
        super(new RowFaults.Wording(
                "in the bin numbered ",
                "lie under the assay's limit, as the mediation needs, in the rows",
                "a higher limit"));
        this.marker = marker;
        this.limit = limit;
    }

    @Override
    public int size() {
        return 2;
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        if (limit.isEmpty()) {
            return List.of();
        }
        Weighting weighting = fits.split.weighting;
        Direction direction = fits.job.direction();
        List<Cell> cells = new ArrayList<>(Steps.inBin(
                fits,
                new MarkerBin(Double.NEGATIVE_INFINITY, least(fits.job), false),
                new Whole(1, Whole.median(weighting, direction)),
                faults));
        AlongWeights means = new AlongWeights(fits, faults);
        IntStream.range(0, weighting.sample().outcome().endpoints().size())
                .forEach(h -> cells.add(
                        means.target(h, means.own(), new Whole(2, direction.orient(weighting.lowestMarker())))));
        return cells;
    }

    @Override
    public List<Mediation.Answer> infer(Estimates estimates, Baselines baselines) {
        if (limit.isEmpty()) {
            return List.of();
        }
        ReferenceArm arm = baselines.arm().orElseThrow();
        Cohort reference = arm.withMarkers();
        double least = least(estimates.job());
        IntPredicate responds =
                i -> estimates.job().direction().orient(reference.marker()[i]) >= least;
        int[] measured = reference.sampledRows();
        int responders = (int) Arrays.stream(measured).filter(responds).count();
        // Cases are oversampled and respond less, so they could hide the others' responses.
        int[] controls = Arrays.stream(measured)
                .filter(i -> !reference.outcome().isEvent(i))
                .toArray();
        if (controls.length < 1 / MOST_RESPONDING) {
            estimates.notice(
                    "REFERENCE_NOT_MEASURED",
                    "In the reference arm, this marker is known for " + Text.count(controls.length, "non-case")
                            + ", so the mediation takes it on trust that the arm is under the assay's limit.");
        }
        Optional<Fault> responding = Stream.of(measured, controls)
                        .allMatch(rows -> Arrays.stream(rows).filter(responds).count() <= MOST_RESPONDING * rows.length)
                ? Optional.empty()
                : Optional.of(
                        new Fault(
                                Status.NOT_ESTIMABLE,
                                "In the reference arm, " + responders + " of "
                                        + Text.count(measured.length, "measured row")
                                        + " reach the assay's limit. Without the vaccine the marker is then not simply absent, as this method needs."));
        return IntStream.range(0, reference.outcome().endpoints().size())
                .mapToObj(h -> new Mediation.Answer(
                        effects(estimates, h, arm.adjusted(), responding), measured.length, responders))
                .toList();
    }

    private static List<Mediation.Effect> effects(
            Estimates estimates, int h, Baseline arm, Optional<Fault> responding) {
        Confidence confidence = estimates.job().question().confidence();
        Estimate unprotected = estimates.curve(h, Estimator.SRTMLE).get(0);
        Estimate vaccine = estimates.curve(h, Estimator.SRTMLE).get(1);
        Estimate placebo = arm.curve(h, Estimator.SRTMLE).get(0);
        Optional<Fault> ofTotal = vaccine.scale().low() < 0
                ? Optional.of(new Fault(
                        Status.NOT_ESTIMABLE, "The outcome can be negative, so a ratio of its means says nothing."))
                : vaccine.status().hasInfluence() && placebo.status().hasInfluence()
                        ? Optional.empty()
                        : Optional.of(new Fault(
                                Status.NOT_ESTIMABLE, "An arm has no cases, or only cases, so its risk has no error."));
        Optional<Fault> ofParts = ofTotal.or(() -> responding).or(() -> fault(unprotected));
        ofParts.ifPresent(fault ->
                estimates.notice("MEDIATION_WITHHELD", "There is no direct or indirect effect. " + fault.reason));
        BiFunction<String, Estimate, Mediation.Effect> given =
                (name, ratio) -> new Mediation.Effect(name, ratio.statuses(), confidence.interval(ratio), "");
        Mediation.Effect total = ofTotal.map(fault -> withheld("total", fault, vaccine))
                .orElseGet(() -> given.apply("total", vaccine.over(placebo)));
        if (ofParts.isPresent()) {
            return Stream.concat(
                            Stream.of(total),
                            Stream.of("direct", "indirect", "proportion")
                                    .map(name -> withheld(name, ofParts.get(), vaccine)))
                    .toList();
        }
        Estimate indirect = vaccine.over(unprotected);
        Estimate both = indirect.and(placebo.statuses());
        return List.of(
                total,
                given.apply("direct", unprotected.over(placebo)),
                given.apply("indirect", indirect),
                Optional.of(indirect)
                        .filter(each -> each.status().hasInfluence())
                        .flatMap(each -> Fieller.ofLogarithms(each, vaccine.over(placebo), confidence))
                        .map(share -> new Mediation.Effect("proportion", both.statuses(), share, ""))
                        .orElseGet(() -> withheld(
                                "proportion",
                                new Fault(
                                        Status.NOT_ESTIMABLE,
                                        indirect.status().hasInfluence()
                                                ? "The total effect's interval holds 1, so there may be no effect to take a share of."
                                                : "Nobody in the vaccine arm responds."),
                                both)));
    }

    /** The risk without a response is never extrapolated. */
    private static Optional<Fault> fault(Estimate unprotected) {
        List<Status> all = unprotected.statuses().all();
        if (all.contains(Status.NO_ROWS)) {
            return Optional.of(
                    new Fault(
                            Status.NO_ROWS,
                            "No vaccinee is under the assay's limit, so nothing shows what the vaccine does without the marker."));
        }
        if (!unprotected.status().hasInfluence() || all.contains(Status.FEW_EVENTS)) {
            return Optional.of(new Fault(
                    Status.FEW_EVENTS,
                    "The vaccinees under the assay's limit have "
                            + Text.count(unprotected.counts().events(), "case") + "; it takes " + Enough.FOR_A_VARIANCE
                            + ", and as many non-cases."));
        }
        return all.contains(Status.WEAK_OVERLAP)
                ? Optional.of(
                        new Fault(
                                Status.WEAK_OVERLAP,
                                "Some kinds of vaccinee are hardly ever under the assay's limit, or are hardly ever observed, so their risk there would be a guess. A warning says who."))
                : Optional.empty();
    }

    private static Mediation.Effect withheld(String name, Fault fault, Estimate behind) {
        return new Mediation.Effect(name, behind.statuses().and(fault.status), Uncertain.NONE, fault.reason);
    }

    private double least(Job job) {
        return Response.least(job.study().marker(marker), limit.orElseThrow(), job.notices());
    }
}
