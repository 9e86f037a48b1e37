package org.limen.inference.estimand.threshold;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.inference.estimand.marker.MarkerLevels;
import org.limen.inference.estimand.threshold.ThresholdCurve.ContrastKind;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.BandedCurve;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.EfficacyAnswers;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Direction;
import org.limen.inference.workflow.Baseline;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;

/**
 * Draws one cohort's bands, tests and contrasts from its estimates.
 *
 * @param startsAtEveryone whether the loosest threshold is one that everyone reaches
 */
record CurveInferences(ThresholdCurve asked, Estimates estimates, Baselines baselines, boolean startsAtEveryone) {
    /** The covariance of more points would outweigh the rest of a result. */
    private static final int MOST_WITH_COVARIANCE = 100;

    List<Curves.Curve> curves() {
        MarkerLevels levels = new MarkerLevels(estimates.cohort().weighting(), asked.direction());
        List<Curves.Curve> curves = estimates.eachCurve((h, estimator) -> curve(h, estimator, levels));
        if (curves.stream().anyMatch(curve -> curve.answers().contradictsMonotone())) {
            estimates.notice(
                    "NOT_MONOTONE",
                    "The monotone curve leaves the band, so the data speak against that assumption, or its direction. Do not quote it.");
        }
        return curves;
    }

    private Curves.Curve curve(int h, Estimator estimator, MarkerLevels levels) {
        Statuses ofEfficacy = baselines.ofEfficacy(h, estimator);
        List<Cell> cells = estimates.cells(h, estimator);
        List<Estimate> curve =
                cells.stream().map(cell -> cell.estimate().and(ofEfficacy)).toList();
        List<Uncertain> bootstrap =
                estimator == Estimator.UNADJUSTED && asked.bootstrap().isPresent() ? bootstrap(h, curve) : List.of();
        List<ContrastKind> kinds = asked.contrasts().kinds();
        BandedCurve banded = new BandedCurve(curve, confidence());
        return new Curves.Curve(
                CurveAnswers.of(banded, asked.questions(), levels),
                curve.size() > MOST_WITH_COVARIANCE ? List.of() : lowerTriangle(banded.covariance()),
                IntStream.range(0, curve.size())
                        .mapToObj(j -> new Curves.PointDetail(
                                cells.get(j).diagnostics(),
                                levels.jumpBefore(curve.get(j).place()),
                                !bootstrap.isEmpty() && curve.get(j).status().hasInfluence()
                                        ? Optional.of(bootstrap.get(j))
                                        : Optional.empty()))
                        .toList(),
                kinds.stream()
                        .flatMap(kind -> contrast(kind, h, estimator).stream())
                        .toList(),
                baselines.reference().isPresent() && !kinds.contains(ContrastKind.OVERALL)
                        ? Optional.of(againstOverall(h, estimator))
                        : Optional.empty());
    }

    private static List<Double> lowerTriangle(double[][] matrix) {
        return IntStream.range(0, matrix.length)
                .boxed()
                .flatMap(j -> Arrays.stream(matrix[j], 0, j + 1).boxed())
                .toList();
    }

    private List<Uncertain> bootstrap(int h, List<Estimate> curve) {
        Weighting weighting = estimates.cohort().weighting();
        return new DonovanBootstrap(estimates.cohort().sampling().strata(), weighting)
                .run(
                        Rows.compute(
                                curve.size(),
                                j -> asked.direction().orient(curve.get(j).place())),
                        weighting.sample().outcome().endpoints().get(h),
                        asked.bootstrap().orElseThrow(),
                        curve.get(0).scale(),
                        confidence());
    }

    /** Nobody asked for this one, so the curve's own first point serves where it can, and nothing more is fitted. */
    private Curves.Contrast againstOverall(int h, Estimator estimator) {
        List<Estimate> curve = estimates.curve(h, estimator);
        return compare(
                ContrastKind.OVERALL,
                "overall",
                curve,
                startsAtEveryone
                        ? List.of(curve.get(asked.direction() == Direction.ABOVE ? 0 : curve.size() - 1))
                        : baselines.overall().get().curve(h, estimator));
    }

    /** Absent for the first group or estimator, which is itself the baseline. */
    private Optional<Curves.Contrast> contrast(ContrastKind kind, int h, Estimator estimator) {
        List<Estimate> curve = estimates.curve(h, estimator);
        Function<Baseline, Curves.Contrast> against =
                other -> compare(kind, other.name(), curve, other.curve(h, estimator));
        return switch (kind) {
            case OVERALL -> Optional.of(baselines.overall().get()).map(against);
            case GROUPS -> baselines.firstGroup().map(against);
            case REFERENCE -> baselines.reference().map(against);
            case ESTIMATORS ->
                Optional.of(estimates.job().question().estimators().get(0))
                        .filter(first -> first != estimator)
                        .map(first ->
                                compare(kind, first.name().toLowerCase(Locale.ROOT), curve, estimates.curve(h, first)));
            case THRESHOLD -> {
                double versus = asked.contrasts().versusThreshold().orElseThrow();
                yield Optional.of(compare(
                        kind,
                        "threshold " + Text.number(versus),
                        curve,
                        curve.stream().filter(point -> point.place() == versus).toList()));
            }
        };
    }

    private Curves.Contrast compare(ContrastKind kind, String name, List<Estimate> curve, List<Estimate> baseline) {
        boolean single = baseline.size() == 1;
        List<Comparison> points = Comparison.of(
                curve,
                single ? Collections.nCopies(curve.size(), baseline.get(0)) : baseline,
                kind == ContrastKind.OVERALL || kind == ContrastKind.THRESHOLD,
                confidence());
        return new Curves.Contrast(
                kind,
                name,
                single ? Optional.of(confidence().interval(baseline.get(0))) : Optional.empty(),
                points,
                kind == ContrastKind.REFERENCE
                        ? EfficacyAnswers.of(points, asked.contrasts().efficacyTargets(), asked.questions())
                        : EfficacyAnswers.NONE);
    }

    private Confidence confidence() {
        return estimates.job().question().confidence();
    }
}
