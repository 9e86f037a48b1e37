package org.limen.report.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.Target;
import org.limen.report.TargetWords;
import org.limen.report.Wording;
import org.limen.report.table.ValuePart;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.Point;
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
        Point strictest = point(strictest());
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
                + Statuses.caveat(Stream.of(strictest, loosest).flatMap(point -> Statuses.of(point).stream()));
    }

    public Optional<String> efficacy() {
        return Wording.reference(curve).map(contrast -> {
            Value risk = contrast.getBaselineRisk();
            String reference = "The reference arm (" + contrast.getBaseline() + ") has a " + words.quantity() + " of "
                    + words.risk(ValuePart.ESTIMATE.of(risk)) + " (" + Wording.limits(risk, false, words::risk) + ")";
            ContrastPoint point =
                    usable().isEmpty() ? ContrastPoint.getDefaultInstance() : contrast.getPoints(strictest());
            return !point.getEfficacy().hasBandLower()
                    ? reference + "."
                    : reference + ", so efficacy at " + words.briefThreshold(point.getThreshold()) + " is "
                            + Wording.percent(point.getEfficacy().getEstimate()) + " (band "
                            + Wording.limits(point.getEfficacy(), true, Wording::percent) + ")."
                            + Statuses.caveat(Statuses.of(point).stream());
        });
    }

    public String crossing(Target target) {
        return new TargetWords(words, "threshold").reach(target)
                + Statuses.caveat(curve.getInference().getPointsList().stream()
                        .filter(point ->
                                point.getThreshold() == target.threshold() || point.getThreshold() == target.to())
                        .flatMap(point -> Statuses.of(point).stream()));
    }

    /** Every test and answer, for under the curve's table. */
    public List<String> details() {
        List<String> sentences = new ArrayList<>();
        efficacy().ifPresent(sentences::add);
        for (RiskTargetResult target : curve.getInference().getRiskTargetsList()) {
            sentences.add(crossing(Target.of(target)));
            sentences.add("Test that some threshold has a " + words.quantity() + " of " + words.risk(target.getTarget())
                    + " or less: " + Text.p(target.getPValue()) + (target.getRejected() ? "; shown" : "; not shown")
                    + " at the one-sided "
                    + Wording.percent(1 - words.options().getInference().getLevel()) + " level.");
        }
        Target.of(curve).stream().filter(Target::ofEfficacy).map(this::crossing).forEach(sentences::add);
        if (curve.getInference().hasFlatPValue()) {
            sentences.add("Test that the curve is flat: "
                    + Text.p(curve.getInference().getFlatPValue())
                    + (curve.hasFlatFamilyPValue() && words.roles().getMarkersCount() > 1
                            ? "; allowing for the other markers tested, " + Text.p(curve.getFlatFamilyPValue())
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
        int strict = strictest() == usable.get(0) ? usable.get(usable.size() - 1) : strictest();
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

    private int strictest() {
        return new Section(words, List.of(curve)).quotedPoint().orElseThrow();
    }

    private Point point(int position) {
        return curve.getInference().getPoints(position);
    }
}
