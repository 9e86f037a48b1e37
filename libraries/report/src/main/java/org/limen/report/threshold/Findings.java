package org.limen.report.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Target;
import org.limen.report.Statuses;
import org.limen.report.Wording;
import org.limen.report.table.ValuePart;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskTargetResult;
import org.limen.v1.Sample;
import org.limen.v1.Value;

/** A curve's answers, in sentences. */
public record Findings(Wording words, Curve curve) {
    /** The loosest threshold, and the strictest sound one that a quarter of people reach. */
    public String headline() {
        List<Integer> usable = usable();
        if (usable.isEmpty()) {
            return "No threshold has enough data for an estimate with a band.";
        }
        Point loosest = point(usable.get(0));
        Point strictest = point(strictest(usable));
        boolean adjusted = curve.getEstimator() != Estimator.ESTIMATOR_UNADJUSTED;
        return (adjusted
                        ? "If everyone's " + words.label(curve.getMarker()) + " were "
                        : "Among those whose " + words.label(curve.getMarker()) + " is ")
                + words.side() + " " + words.threshold(strictest.getThreshold())
                + ", the " + words.outcome(curve) + (adjusted ? " would be an estimated " : " is ")
                + words.risk(strictest.getRisk().getEstimate())
                + " (" + words.level() + " band " + Wording.limits(strictest.getRisk(), true, words::risk) + ")"
                + (strictest.equals(loosest)
                        ? ""
                        : ", against " + words.risk(loosest.getRisk().getEstimate()) + " at a threshold of "
                                + words.briefThreshold(loosest.getThreshold()))
                + "."
                + caveat(Stream.of(strictest, loosest).flatMap(point -> Statuses.of(point).stream()));
    }

    /** Empty if all the statuses behind a sentence are OK. */
    private static String caveat(Stream<PointStatus> statuses) {
        List<PointStatus> faults = statuses.filter(status -> status != PointStatus.POINT_STATUS_OK)
                .distinct()
                .toList();
        return faults.isEmpty() ? "" : " Do not quote this without its status: " + Statuses.join(faults, ", ") + ".";
    }

    public Optional<String> efficacy() {
        return Wording.reference(curve).map(contrast -> {
            Value risk = contrast.getBaselineRisk();
            String reference = "The reference arm (" + contrast.getBaseline() + ") has a " + words.quantity() + " of "
                    + words.risk(ValuePart.ESTIMATE.of(risk)) + " (" + Wording.limits(risk, false, words::risk) + ")";
            ContrastPoint point =
                    usable().isEmpty() ? ContrastPoint.getDefaultInstance() : contrast.getPoints(strictest(usable()));
            return !point.getEfficacy().hasBandLower()
                    ? reference + "."
                    : reference + ", so efficacy at " + words.briefThreshold(point.getThreshold()) + " is "
                            + Wording.percent(point.getEfficacy().getEstimate()) + " (band "
                            + Wording.limits(point.getEfficacy(), true, Wording::percent) + ")."
                            + caveat(Statuses.of(point).stream());
        });
    }

    public String crossing(Target target) {
        return reach(target)
                + caveat(curve.getInference().getPointsList().stream()
                        .filter(point ->
                                point.getThreshold() == target.threshold() || point.getThreshold() == target.to())
                        .flatMap(point -> Statuses.of(point).stream()));
    }

    private String reach(Target target) {
        String subject = target.ofEfficacy() ? "Efficacy" : "The " + words.quantity();
        String level = target.ofEfficacy() ? Wording.percent(target.level()) : words.risk(target.level());
        String estimate = Double.isNaN(target.threshold())
                ? subject + (target.ofEfficacy() ? " does not reach " : " does not fall to ") + level
                        + " at any threshold that could be estimated."
                : subject + (target.ofEfficacy() ? " first reaches " : " first falls to ") + level
                        + " at a threshold of " + words.briefThreshold(target.threshold()) + ".";
        String confidence = " With " + words.level() + " confidence, ";
        if (Double.isNaN(target.from())) {
            return estimate + confidence + "none of the thresholds tried achieves it.";
        }
        String loosest =
                words.briefThreshold(target.from()) + ", the " + (words.isAbove() ? "lowest" : "highest") + " tried";
        if (Double.isNaN(target.to())) {
            return estimate
                    + (target.isOpenAtStart()
                            ? " The data neither show that any threshold achieves it, nor rule out even " + loosest
                                    + "."
                            : confidence + "it takes a threshold " + past(target)
                                    + ", and the data do not show that any achieves it.");
        }
        return estimate + confidence + "the threshold needed is "
                + (target.isOpenAtStart()
                        ? upTo(target) + "; it may be " + (words.isAbove() ? "under " : "over ") + loosest
                        : past(target) + " and " + upTo(target))
                + ".";
    }

    /** The same for a table's cell. */
    String briefCrossing(Target target) {
        String set = Stream.of(
                        Double.isNaN(target.excluded()) ? "" : past(target),
                        Double.isNaN(target.to()) ? "" : upTo(target))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        return (Double.isNaN(target.threshold()) ? "not reached" : words.briefThreshold(target.threshold())) + " ("
                + (set.isEmpty() ? "no bound" : set) + ")";
    }

    private String past(Target target) {
        return (words.isAbove() ? "above " : "below ") + words.briefThreshold(target.excluded());
    }

    private String upTo(Target target) {
        return (words.isAbove() ? "at most " : "at least ") + words.briefThreshold(target.to());
    }

    /** Every test and answer, for under the curve's table. */
    public List<String> details() {
        List<String> sentences = new ArrayList<>();
        efficacy().ifPresent(sentences::add);
        for (RiskTargetResult target : curve.getInference().getRiskTargetsList()) {
            sentences.add(crossing(Target.of(target)));
            sentences.add("Test that some threshold has a " + words.quantity() + " of " + words.risk(target.getTarget())
                    + " or less: " + Wording.p(target.getPValue()) + (target.getRejected() ? "; shown" : "; not shown")
                    + " at the one-sided "
                    + Wording.percent(1 - words.options().getInference().getLevel()) + " level.");
        }
        Target.of(curve).stream().filter(Target::ofEfficacy).map(this::crossing).forEach(sentences::add);
        if (curve.getInference().hasFlatPValue()) {
            sentences.add("Test that the curve is flat: "
                    + Wording.p(curve.getInference().getFlatPValue())
                    + (curve.hasFlatFamilyPValue() && words.roles().getMarkersCount() > 1
                            ? "; allowing for the other markers tested, " + Wording.p(curve.getFlatFamilyPValue())
                            : "")
                    + ".");
        }
        return sentences;
    }

    public Optional<String> absoluteProtection() {
        Sample sample = words.sample(curve);
        int unmeasured = sample.getEvents() - sample.getEventsWithMarker();
        return !sample.hasAbsoluteProtectionLimit() || rises()
                ? Optional.empty()
                : Optional.of("The " + (words.isAbove() ? "highest" : "lowest") + " marker among cases is "
                        + words.threshold(sample.getAbsoluteProtectionLimit())
                        + (unmeasured > 0 ? " (not measured in " + Text.count(unmeasured, "case") + ")" : "")
                        + ". If risk only " + (words.isAbove() ? "falls" : "rises")
                        + " as the marker rises, a threshold of absolute protection, if there is one, lies "
                        + (words.isAbove() ? "above" : "below") + " it.");
    }

    /** Whether stricter thresholds carry more risk, so that it would mislead to speak of protection. */
    private boolean rises() {
        List<Integer> usable = usable();
        if (usable.isEmpty()) {
            return false;
        }
        int strict = strictest(usable) == usable.get(0) ? usable.get(usable.size() - 1) : strictest(usable);
        return point(strict).getRisk().getEstimate()
                > point(usable.get(0)).getRisk().getEstimate();
    }

    /** The positions of the points with a band, from the loosest threshold to the strictest. */
    private List<Integer> usable() {
        int count = curve.getInference().getPointsCount();
        return IntStream.range(0, count)
                .map(j -> words.isAbove() ? j : count - 1 - j)
                .filter(j -> point(j).getRisk().hasBandUpper())
                .boxed()
                .toList();
    }

    /** The far end of a curve rests on a handful of events, so it makes a poor headline. */
    private int strictest(List<Integer> usable) {
        return usable.stream()
                .filter(j -> point(j).getStatus() == PointStatus.POINT_STATUS_OK
                        && point(j).getSupport().getShareAbove() >= 0.25)
                .reduce((earlier, later) -> later)
                .orElse(usable.get(0));
    }

    private Point point(int position) {
        return curve.getInference().getPoints(position);
    }
}
