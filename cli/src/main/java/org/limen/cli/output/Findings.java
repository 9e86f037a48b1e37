package org.limen.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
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
                        ? "If everyone's " + curve.getMarker() + " were "
                        : "Among those whose " + curve.getMarker() + " is ")
                + words.side() + " " + words.threshold(strictest.getThreshold())
                + ", the " + words.outcome(curve) + (adjusted ? " would be an estimated " : " is ")
                + words.risk(strictest.getRisk().getEstimate())
                + " (" + words.level() + " band " + Wording.limits(strictest.getRisk(), true, words::risk) + ")"
                + (strictest.equals(loosest)
                        ? ""
                        : ", against " + words.risk(loosest.getRisk().getEstimate()) + " at a threshold of "
                                + words.briefThreshold(loosest.getThreshold()))
                + "."
                + (strictest.getStatus() == PointStatus.POINT_STATUS_OK
                        ? ""
                        : " Do not quote this without its status: " + Statuses.join(Statuses.of(strictest), ", ")
                                + ".");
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
                            + Wording.limits(point.getEfficacy(), true, Wording::percent) + ").";
        });
    }

    public String crossing(RiskTargetResult target) {
        String level = "A " + words.quantity() + " of " + words.risk(target.getTarget()) + " or less is ";
        String estimate = target.hasThreshold()
                ? "first reached at " + words.briefThreshold(target.getThreshold())
                : "not reached at any threshold that could be estimated";
        if (!target.hasFirstPlausible()) {
            return level + estimate + ", and the band rules it out at all of them.";
        }
        if (!target.hasLastExcluded()) {
            // Nothing looser was tried, so nothing looser is ruled out.
            String end = words.isAbove() ? "lowest" : "highest";
            return level + estimate + "; the " + words.level() + " confidence set for that threshold "
                    + (target.hasFirstCertain()
                            ? "is " + words.briefThreshold(target.getFirstCertain()) + " or "
                                    + (words.isAbove() ? "lower" : "higher")
                            : "is open at both ends")
                    + ", since the " + end + " threshold tried, " + words.briefThreshold(target.getFirstPlausible())
                    + ", is not ruled out.";
        }
        return level + estimate + "; the " + words.level() + " confidence set for that threshold runs from "
                + words.briefThreshold(target.getFirstPlausible())
                + " to "
                + (target.hasFirstCertain() ? words.briefThreshold(target.getFirstCertain()) : "\"not reached\"")
                + " (between grid points, it starts just past " + words.briefThreshold(target.getLastExcluded()) + ").";
    }

    /** Every test and answer, for under the curve's table. */
    public List<String> details() {
        List<String> sentences = new ArrayList<>();
        efficacy().ifPresent(sentences::add);
        for (RiskTargetResult target : curve.getInference().getRiskTargetsList()) {
            sentences.add(crossing(target));
            sentences.add("Test that some threshold has a " + words.quantity() + " of " + words.risk(target.getTarget())
                    + " or less: " + p(target.getPValue()) + (target.getRejected() ? "; shown" : "; not shown")
                    + " at the one-sided "
                    + Wording.percent(1 - words.options().getInference().getLevel()) + " level.");
        }
        if (curve.getInference().hasFlatPValue()) {
            sentences.add(
                    "Test that the curve is flat: " + p(curve.getInference().getFlatPValue()) + ".");
        }
        return sentences;
    }

    public Optional<String> absoluteProtection() {
        Sample sample = words.sample(curve);
        int unmeasured = sample.getEvents() - sample.getEventsWithMarker();
        return !sample.hasAbsoluteProtectionLimit()
                ? Optional.empty()
                : Optional.of("The " + (words.isAbove() ? "highest" : "lowest") + " marker among cases is "
                        + words.threshold(sample.getAbsoluteProtectionLimit())
                        + (unmeasured > 0 ? " (not measured in " + Text.count(unmeasured, "case") + ")" : "")
                        + ". If risk only " + (words.isAbove() ? "falls" : "rises")
                        + " as the marker rises, a threshold of absolute protection, if there is one, lies "
                        + (words.isAbove() ? "above" : "below") + " it.");
    }

    private static String p(double value) {
        return value < 0.0001 ? "p < 0.0001" : "p = " + Wording.pValue(value);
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
