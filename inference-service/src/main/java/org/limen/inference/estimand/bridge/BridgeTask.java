package org.limen.inference.estimand.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.core.message.Notice;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.inference.estimand.model.Remarks;
import org.limen.inference.estimand.risk.AdjustedRisks;
import org.limen.inference.estimand.risk.LawRatio;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Whole;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.OtherStudy;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;

/** Predicts for each of the other study's groups: from one cohort, and then from its reference arm. */
final class BridgeTask extends AdjustedRisks implements Estimand.Task<List<Bridge.Prediction>> {

    /** With fewer people, or clusters of them, their own spread cannot be told. */
    private static final int LEAST_UNITS = 10;

    private final List<OtherStudy.People> groups;
    private final List<String> unmatched;
    private final boolean isReference;
    private final List<Remarks> remarks;

    /** By group, from the first split. */
    private final Map<Integer, Double> outside = new HashMap<>();

    /** @param unmatched the labels of the groups that no cohort predicts for */
    BridgeTask(List<OtherStudy.People> groups, List<String> unmatched, boolean isReference) {
        super(RowFaults.Wording.THRESHOLDS);
        this.groups = groups;
        this.unmatched = unmatched;
        this.isReference = isReference;
        remarks = groups.stream().map(group -> new Remarks()).toList();
    }

    @Override
    public int size() {
        return groups.size();
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        Direction direction = fits.job.direction();
        List<Cell> cells = new ArrayList<>();
        for (int g = 0; g < groups.size(); g++) {
            OtherStudy.People people = groups.get(g);
            Key key = new Whole(g, Whole.median(fits.split.weighting, direction));
            Optional<Transport> transport = people.marker().length == 0
                    ? Optional.empty()
                    : Optional.of(new Transport(
                            fits,
                            people,
                            Arrays.stream(people.marker())
                                    .map(value -> isReference ? 0 : direction.orient(value))
                                    .toArray()));
            Statuses statuses = review(people, transport, remarks.get(g));
            outside.putIfAbsent(g, transport.map(own -> own.strangers.share()).orElse(0.0));
            for (int h = 0;
                    h < fits.split.weighting.sample().outcome().endpoints().size();
                    h++) {
                Estimate risk = transport.isPresent()
                        ? transport.get().risk(h, key)
                        : Estimate.without(key, fits.job.question().scale(), Status.NO_ROWS);
                if (risk.statuses().all().contains(Status.WEAK_OVERLAP)) {
                    remarks.get(g)
                            .add(
                                    Status.WEAK_OVERLAP,
                                    "unobserved",
                                    "Some people of " + whose(people) + " are like those whose outcome " + arm()
                                            + " hardly ever shows, so their risk is the model's guess.");
                }
                cells.add(new Cell(h, Estimator.SRTMLE, risk.and(statuses)));
            }
        }
        return cells;
    }

    @Override
    public List<Bridge.Prediction> infer(Estimates estimates, Baselines baselines) {
        Confidence confidence = estimates.job().question().confidence();
        BridgeTask ofReference = new BridgeTask(groups, List.of(), true);
        Optional<Estimates> reference =
                baselines.arm().filter(arm -> !groups.isEmpty()).map(arm -> arm.run(ofReference));
        List<Bridge.Prediction> predictions = new ArrayList<>();
        for (int h = 0;
                h
                        < estimates
                                .cohort()
                                .weighting()
                                .sample()
                                .outcome()
                                .endpoints()
                                .size();
                h++) {
            for (int g = 0; g < groups.size(); g++) {
                int endpoint = h;
                int group = g;
                Estimate risk = estimates.curve(h, Estimator.SRTMLE).get(g);
                Optional<Estimate> other = reference.map(arm -> arm.curve(endpoint, Estimator.SRTMLE)
                        .get(group)
                        .and(doubtsAbout(arm, estimates, baselines, remarks.get(group))));
                predictions.add(new Bridge.Prediction(
                        h,
                        groups.get(g).label(),
                        groups.get(g).marker().length,
                        risk.statuses()
                                .and(
                                        other.filter(each -> each.status() != Status.OK
                                                                && risk.status().hasEstimate())
                                                        .isPresent()
                                                ? Status.REFERENCE_IN_DOUBT
                                                : Status.OK),
                        confidence.interval(risk),
                        other.map(each -> new Bridge.Against(
                                confidence.interval(each),
                                Comparison.of(List.of(risk), List.of(each), false, confidence)
                                        .get(0))),
                        outside.getOrDefault(g, 0.0),
                        Stream.concat(
                                        remarks.get(g).issue(estimates, "").stream(),
                                        reference.stream()
                                                .flatMap(arm -> ofReference.remarks.get(group).issue(arm, "").stream()))
                                .toList()));
            }
            for (String label : unmatched) {
                String sentence = "The trial has no group " + Text.quote(label)
                        + " to predict that group of the other study from.";
                estimates.job().notices().accept(new Notice(Status.NO_ROWS.name(), sentence));
                predictions.add(new Bridge.Prediction(
                        h,
                        label,
                        0,
                        Statuses.of(Status.NO_ROWS),
                        Uncertain.NONE,
                        Optional.empty(),
                        1,
                        List.of(sentence)));
            }
        }
        return predictions;
    }

    /** Both arms stand for the same people here, so that they differ is no fault; that one lacks a covariate is. */
    private static Statuses doubtsAbout(Estimates arm, Estimates own, Baselines baselines, Remarks remarks) {
        boolean lacks = arm.cohort().weighting().sample().covariates().size()
                < own.cohort().weighting().sample().covariates().size();
        return new Statuses(baselines.reference().orElseThrow().doubts().stream()
                        .map(Doubt::status)
                        .filter(status -> status != Status.ARMS_DIFFER)
                        .toList())
                .and(
                        lacks
                                ? remarks.add(
                                        Status.REFERENCE_IN_DOUBT,
                                        "",
                                        "The reference arm lacks a covariate, so its risk cannot be made to stand for the other study's people in that respect.")
                                : Status.OK);
    }

    private static String whose(OtherStudy.People people) {
        return "the other study" + (people.label().isEmpty() ? "" : "'s group " + Text.quote(people.label()));
    }

    private String arm() {
        return isReference ? "the reference arm" : "the trial's sample";
    }

    private Statuses review(OtherStudy.People people, Optional<Transport> transport, Remarks own) {
        String whose = whose(people);
        Statuses statuses = transport
                .map(each -> each.strangers)
                .filter(strangers -> strangers.share() > LawRatio.MOST_OUTSIDE)
                .map(strangers -> Statuses.of(own.add(
                        Status.WEAK_OVERLAP,
                        "",
                        "In " + whose + ", " + Text.percent(strangers.share(), 2)
                                + " of the people are unlike anyone in " + arm()
                                + (strangers.who().isEmpty() ? "" : ": " + strangers.who())
                                + ". Their risk is the model's guess.")))
                .orElse(Statuses.of(Status.OK));
        if (isReference) {
            return statuses;
        }
        if (people.blank() > 0) {
            own.note(
                    "BRIDGE_BLANK_MARKERS",
                    "",
                    "In " + whose + ", the marker is blank in " + Text.count(people.blank(), "row")
                            + ". The prediction is for the other " + people.marker().length + ".");
        }
        if (people.controls() > 0) {
            own.note(
                    "BRIDGE_REFERENCE_ROWS",
                    "",
                    "In " + whose + ", the reference arm has " + Text.count(people.controls(), "row")
                            + ". The prediction is for the others.");
        }
        return statuses.and(transport
                        .map(each -> each.piled.review("In " + whose, own))
                        .orElse(Status.OK))
                .and(
                        transport.isPresent() && people.units().count() < LEAST_UNITS
                                ? own.add(
                                        Status.FEW_CLUSTERS,
                                        "",
                                        "There are under " + LEAST_UNITS + " people, or clusters, in " + whose
                                                + ", so the interval may be too narrow for their population.")
                                : Status.OK);
    }
}
