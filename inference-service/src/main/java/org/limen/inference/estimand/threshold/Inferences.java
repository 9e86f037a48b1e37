package org.limen.inference.estimand.threshold;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.inference.stats.BandedCurve;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.EfficacyAnswers;
import org.limen.inference.stats.RiskEstimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Baselines.Named;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Job;
import org.limen.inference.workflow.Question;
import org.limen.inference.workflow.Question.Baseline;
import org.limen.inference.workflow.Result;
import org.limen.inference.workflow.SampleSummary;

/** Draws one cohort's bands, tests and contrasts from its estimates. */
public record Inferences(Job job, Estimates estimates, Map<Baseline, Named> baselines) {
    public List<Result.Curve> curves() {
        List<Outcome> endpoints =
                estimates.subject.weighting().sample().outcome().endpoints();
        MarkerLevels levels = new MarkerLevels(estimates.subject.weighting(), job.direction());
        List<Result.Curve> curves = new ArrayList<>();
        for (int h = 0; h < endpoints.size(); h++) {
            for (Estimator estimator : job.question().estimators()) {
                curves.add(curve(h, endpoints.get(h), estimator, levels));
            }
        }
        if (curves.stream().anyMatch(curve -> curve.answers().contradictsMonotone())) {
            job.notices()
                    .accept(
                            estimates
                                    .subject
                                    .weighting()
                                    .cohort()
                                    .notice(
                                            "NOT_MONOTONE",
                                            "The monotone curve leaves the band, so the data speak against that assumption, or its direction. Do not quote it."));
        }
        return curves;
    }

    public SampleSummary summary() {
        return SampleSummary.of(
                job,
                estimates,
                baselines.values().stream()
                        .flatMap(named -> named.doubts().stream())
                        .toList());
    }

    private Result.Curve curve(int h, Outcome endpoint, Estimator estimator, MarkerLevels levels) {
        Question question = job.question();
        Statuses ofEfficacy = ofEfficacy(h, estimator);
        List<RiskEstimate> curve = estimates.curve(h, estimator).stream()
                .map(point -> point.and(ofEfficacy))
                .toList();
        return new Result.Curve(
                estimator,
                endpoint instanceof Outcome.TimeToEvent timed
                        ? OptionalDouble.of(timed.horizon())
                        : OptionalDouble.empty(),
                CurveAnswers.of(new BandedCurve(curve, question.confidence()), question.ofCurves(), levels),
                estimates.cells(h, estimator).stream().map(Cell::diagnostics).toList(),
                curve.stream()
                        .map(point -> levels.jumpBefore(point.threshold()))
                        .toList(),
                estimator == Estimator.UNADJUSTED && question.bootstrap().isPresent()
                        ? bootstrap(endpoint, curve)
                        : Map.of(),
                question.contrasts().stream()
                        .flatMap(kind -> contrast(kind, h, estimator).stream())
                        .toList(),
                question.compares(Baseline.OVERALL) ? Optional.empty() : contrast(Baseline.OVERALL, h, estimator),
                estimates.balanceTerms,
                binned(h, estimator));
    }

    private Result.Binned binned(int h, Estimator estimator) {
        List<Cell> cells = estimates.binned(h, estimator);
        if (cells.isEmpty()) {
            return new Result.Binned(List.of(), Double.NaN);
        }
        Confidence confidence = job.question().confidence();
        List<RiskEstimate> risks = cells.stream().map(Cell::estimate).toList();
        Function<RiskEstimate, List<Comparison>> against =
                baseline -> Comparison.of(risks, Collections.nCopies(risks.size(), baseline), false, confidence);
        List<Comparison> lowest = against.apply(risks.get(0));
        Optional<List<Comparison>> reference = Optional.ofNullable(baselines.get(Baseline.REFERENCE))
                .map(arm ->
                        against.apply(arm.curve(h, estimator, job.direction()).get(0)));
        BandedCurve banded = new BandedCurve(risks, confidence);
        Statuses ofEfficacy = ofEfficacy(h, estimator);
        return new Result.Binned(
                IntStream.range(0, cells.size())
                        .mapToObj(b -> new Result.Bin(
                                cells.get(b).bin().orElseThrow(),
                                new CurveAnswers.Point(
                                        risks.get(b).threshold(),
                                        risks.get(b).statuses().and(ofEfficacy),
                                        banded.value(b),
                                        Optional.empty()),
                                cells.get(b).diagnostics(),
                                lowest.get(b),
                                reference.map(points -> points.get(b))))
                        .toList(),
                banded.flatTest(true).pValue());
    }

    /** A point's row shows its efficacy too, so doubts about the reference arm reach it. */
    private Statuses ofEfficacy(int h, Estimator estimator) {
        Named reference = baselines.get(Baseline.REFERENCE);
        if (reference == null) {
            return Statuses.of(Status.OK);
        }
        boolean sound = reference.estimates().curve(h, estimator).get(0).status() == Status.OK;
        return reference.ofComparing().and(sound ? Status.OK : Status.REFERENCE_IN_DOUBT);
    }

    private Map<Integer, Uncertain> bootstrap(Outcome endpoint, List<RiskEstimate> curve) {
        List<Uncertain> limits = new DonovanBootstrap(
                        estimates.subject.split().sampling.strata(), estimates.subject.weighting())
                .run(
                        Rows.compute(
                                curve.size(),
                                j -> job.direction().orient(curve.get(j).threshold())),
                        endpoint,
                        job.question().bootstrap().orElseThrow(),
                        job.question().confidence());
        return IntStream.range(0, curve.size())
                .filter(j -> curve.get(j).status().hasInfluence())
                .boxed()
                .collect(Collectors.toMap(j -> j, limits::get));
    }

    /** Absent for the first group or estimator, which is itself the baseline. */
    private Optional<Result.Contrast> contrast(Baseline kind, int h, Estimator estimator) {
        List<RiskEstimate> curve = estimates.curve(h, estimator);
        return switch (kind) {
            case OVERALL, GROUPS, REFERENCE ->
                Optional.ofNullable(baselines.get(kind))
                        .map(other -> compare(kind, other.name(), curve, other.curve(h, estimator, job.direction())));
            case ESTIMATORS ->
                Optional.of(job.question().estimators().get(0))
                        .filter(first -> first != estimator)
                        .map(first ->
                                compare(kind, first.name().toLowerCase(Locale.ROOT), curve, estimates.curve(h, first)));
            case THRESHOLD -> {
                double versus = job.question().versusThreshold().orElseThrow();
                yield Optional.of(compare(
                        kind,
                        "threshold " + Text.number(versus),
                        curve,
                        curve.stream()
                                .filter(point -> point.threshold() == versus)
                                .toList()));
            }
        };
    }

    private Result.Contrast compare(Baseline kind, String name, List<RiskEstimate> curve, List<RiskEstimate> baseline) {
        Confidence confidence = job.question().confidence();
        boolean single = baseline.size() == 1;
        List<Comparison> points = Comparison.of(
                curve,
                single ? Collections.nCopies(curve.size(), baseline.get(0)) : baseline,
                kind == Baseline.OVERALL || kind == Baseline.THRESHOLD,
                confidence);
        return new Result.Contrast(
                kind,
                name,
                single ? Optional.of(confidence.interval(baseline.get(0))) : Optional.empty(),
                points,
                kind == Baseline.REFERENCE
                        ? EfficacyAnswers.of(
                                points,
                                job.question().efficacyTargets(),
                                job.question().ofCurves())
                        : EfficacyAnswers.NONE);
    }
}
