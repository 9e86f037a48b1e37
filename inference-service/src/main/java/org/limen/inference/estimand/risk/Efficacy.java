package org.limen.inference.estimand.risk;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.limen.core.message.Status;
import org.limen.inference.stats.BandedCurve;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.CurveQuestions;
import org.limen.inference.stats.EfficacyAnswers;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.workflow.Baseline;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.ReferenceArm;

/** A set of adjusted risks against the reference arm's. */
public record Efficacy(String reference, Uncertain risk, List<Comparison> points, EfficacyAnswers answers) {

    /** A set of risks with its band, its targets, and its efficacy if there is a reference arm. */
    public record Curve(CurveAnswers answers, Optional<Efficacy> efficacy) {}

    /** The risk targets and the efficacy targets. */
    public record Targets(CurveQuestions ofRisk, List<Double> ofEfficacy) {}

    /** The risks must be in the order of their places. */
    public static Curve curve(
            List<Estimate> risks, int endpoint, Baselines baselines, Targets targets, Confidence confidence) {
        Optional<Baseline> reference = baselines.arm().map(ReferenceArm::adjusted);
        Statuses ofEfficacy =
                reference.map(arm -> arm.ofEfficacy(endpoint, Estimator.SRTMLE)).orElse(Statuses.of(Status.OK));
        return new Curve(
                CurveAnswers.withoutFlatTest(
                        new BandedCurve(
                                risks.stream().map(risk -> risk.and(ofEfficacy)).toList(), confidence),
                        targets.ofRisk),
                reference.map(arm -> {
                    Estimate own = arm.curve(endpoint, Estimator.SRTMLE).get(0);
                    List<Comparison> points =
                            Comparison.of(risks, Collections.nCopies(risks.size(), own), false, confidence);
                    return new Efficacy(
                            arm.name(),
                            confidence.interval(own),
                            points,
                            EfficacyAnswers.of(points, targets.ofEfficacy, targets.ofRisk));
                }));
    }
}
