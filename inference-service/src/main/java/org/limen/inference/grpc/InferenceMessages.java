package org.limen.inference.grpc;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.limen.core.message.Status;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Crossing;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.EfficacyAnswers;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.TargetTest;
import org.limen.inference.stats.Uncertain;
import org.limen.support.Enums;
import org.limen.v1.Contrast;
import org.limen.v1.ContrastKind;
import org.limen.v1.ContrastPoint;
import org.limen.v1.CurveInference;
import org.limen.v1.EfficacyTargetResult;
import org.limen.v1.Judged;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskTargetResult;
import org.limen.v1.Value;

/** Writes the statistics' results as messages, with "no value" as an unset field. */
final class InferenceMessages {
    private InferenceMessages() {}

    /** The points still lack their support. */
    static CurveInference.Builder curve(CurveAnswers answers) {
        CurveInference.Builder out = CurveInference.newBuilder();
        answers.points().forEach(point -> out.addPoints(point(point)));
        answers.interpolated().forEach(point -> out.addInterpolated(point(point)));
        answers.targets().forEach(target -> out.addRiskTargets(target(target)));
        set(answers.criticalValue(), out::setCriticalValue);
        set(answers.flat().pValue(), out::setFlatPValue);
        return out;
    }

    static ContrastPoint contrast(Comparison comparison) {
        ContrastPoint.Builder out = ContrastPoint.newBuilder()
                .setThreshold(comparison.threshold())
                .setStatus(status(comparison.statuses().gravest()))
                .addAllAllStatuses(statuses(comparison.statuses()))
                .setDifference(value(comparison.difference()))
                .setRatio(value(comparison.ratio()))
                .setEfficacy(value(comparison.ratio().complement()));
        set(Comparison.eValue(comparison.ratio().estimate()), out::setEValue);
        set(comparison.eValueOfLimit(), out::setEValueLimit);
        return out.build();
    }

    /** It still lacks its kind, and the baseline's risk. */
    static Contrast.Builder contrast(String baseline, List<Comparison> points, EfficacyAnswers efficacy) {
        Contrast.Builder out = Contrast.newBuilder().setBaseline(baseline);
        points.forEach(point -> out.addPoints(contrast(point)));
        efficacy.monotone().forEach(value -> out.addMonotoneEfficacy(value(value)));
        for (EfficacyAnswers.Target target : efficacy.targets()) {
            EfficacyTargetResult.Builder result =
                    out.addEfficacyTargetsBuilder().setTarget(target.efficacy());
            set(target.crossing().threshold(), result::setThreshold);
            set(target.crossing().firstPlausible(), result::setFirstPlausible);
            set(target.crossing().firstCertain(), result::setFirstCertain);
            set(target.crossing().lastExcluded(), result::setLastExcluded);
        }
        return out;
    }

    static Contrast contrast(Efficacy efficacy) {
        return contrast(efficacy.reference(), efficacy.points(), efficacy.answers())
                .setKind(ContrastKind.CONTRAST_KIND_REFERENCE)
                .setBaselineRisk(value(efficacy.risk()))
                .build();
    }

    static Judged judged(Uncertain value, Statuses statuses) {
        return Judged.newBuilder()
                .setValue(value(value))
                .setStatus(status(statuses.gravest()))
                .addAllAllStatuses(statuses(statuses))
                .build();
    }

    static Value value(Uncertain value) {
        Value.Builder out = Value.newBuilder();
        set(value.estimate(), out::setEstimate);
        set(value.standardError(), out::setStandardError);
        set(value.intervalError(), out::setIntervalStandardError);
        set(value.degrees(), out::setDegreesOfFreedom);
        set(value.lower(), out::setLower);
        set(value.upper(), out::setUpper);
        set(value.bandLower(), out::setBandLower);
        set(value.bandUpper(), out::setBandUpper);
        return out.build();
    }

    static void set(double value, DoubleConsumer field) {
        if (Double.isFinite(value)) {
            field.accept(value);
        }
    }

    static Point.Builder point(CurveAnswers.Point point) {
        Point.Builder out = Point.newBuilder()
                .setThreshold(point.threshold())
                .setStatus(status(point.statuses().gravest()))
                .addAllAllStatuses(statuses(point.statuses()))
                .setRisk(value(point.risk()));
        point.monotone().map(InferenceMessages::value).ifPresent(out::setMonotone);
        return out;
    }

    private static RiskTargetResult target(CurveAnswers.Target target) {
        TargetTest test = target.test();
        RiskTargetResult.Builder out = RiskTargetResult.newBuilder()
                .setTarget(target.risk())
                .setPValue(test.pValue())
                .setRejected(test.rejected());
        set(test.critical(), out::setCriticalValue);
        for (TargetTest.Row row : test.rows()) {
            out.addTestsBuilder()
                    .setThreshold(row.threshold())
                    .setBandUpper(row.bandUpper())
                    .setPValue(row.pValue())
                    .setStepDownPValue(row.stepDown())
                    .setFixedSequencePValue(row.fixedSequence())
                    .setFdrPValue(row.falseDiscovery());
        }
        Crossing crossing = target.crossing();
        set(crossing.threshold(), out::setThreshold);
        set(crossing.firstPlausible(), out::setFirstPlausible);
        set(crossing.firstCertain(), out::setFirstCertain);
        set(crossing.lastExcluded(), out::setLastExcluded);
        return out.build();
    }

    private static List<PointStatus> statuses(Statuses statuses) {
        return statuses.all().stream().map(InferenceMessages::status).toList();
    }

    static PointStatus status(Status status) {
        return Enums.toContract(status, PointStatus.class);
    }
}
