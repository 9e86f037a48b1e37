package org.limen.inference.estimand.ratio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.regression.Maximum;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.model.Adjustment;
import org.limen.inference.estimand.model.MarkerModel;
import org.limen.inference.estimand.model.Remarks;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Normal;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.stats.Wald;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Question;

/** Fits one cohort's models: one with the marker as a straight term, and one with its bins. */
final class RatiosTask implements Estimand.Task<List<Ratios.Answer>> {
    private final Weighting cohort;
    private final List<MarkerBin> bins;
    private final boolean possible;
    private final List<Remarks> remarks;

    /** For each endpoint, from the first split. */
    private final List<Ratios.Fit> checks = new ArrayList<>();

    private double deviation;

    /**
     * A ratio: 0 per unit, 1 per SD, and from 2 on that of the bin with that number.
     *
     * @param typical a marker value that parts the people whom it compares
     */
    private record Term(double place, double typical) implements Key {
        @Override
        public DoubleStream markerValues() {
            return DoubleStream.of(typical);
        }
    }

    RatiosTask(Weighting cohort, List<MarkerBin> bins, boolean possible) {
        this.cohort = cohort;
        this.bins = bins;
        this.possible = possible;
        remarks = cohort.sample().outcome().endpoints().stream()
                .map(endpoint -> new Remarks())
                .toList();
    }

    @Override
    public int size() {
        return bins.size() + 1;
    }

    @Override
    public double cost(Question question, int endpoints) {
        return 0;
    }

    @Override
    public boolean needsOutcome(Question question) {
        return possible && MarkerModel.needsOutcome(cohort.sample());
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
        if (!possible) {
            return List.of();
        }
        Adjustment adjustment = Adjustment.of(fits.split);
        List<Outcome> endpoints = cohort.sample().outcome().endpoints();
        List<Cell> cells = new ArrayList<>();
        for (int h = 0; h < endpoints.size(); h++) {
            MarkerModel model = new MarkerModel(fits, adjustment, endpoints.get(h), marker(fits.job.direction()));
            List<Estimate> ratios = Stream.concat(
                            straight(fits, model, h).stream(), byBin(model, remarks.get(h)).stream())
                    .toList();
            Status form = covariatesForm(fits, model, ratios.subList(1, ratios.size()), remarks.get(h));
            for (Estimate ratio : ratios) {
                cells.add(new Cell(h, MarkerModel.estimator(model.endpoint), ratio.and(form)));
            }
        }
        return cells;
    }

    @Override
    public List<Ratios.Answer> infer(Estimates estimates, Baselines baselines) {
        if (!possible) {
            estimates.notice("ANALYSIS_SKIPPED", "There are no ratios: " + Ratios.OF_SCORE + ".");
        }
        return IntStream.range(0, checks.size())
                .mapToObj(h -> answer(estimates, baselines, h))
                .toList();
    }

    private List<Estimate> straight(Fits fits, MarkerModel model, int endpoint) {
        Remarks own = remarks.get(endpoint);
        Maximum<?> fit = model.fit(model.straight());
        Statuses statuses = model.review(fit, own);
        Estimate perDeviation = model.ratio(new Term(1, model.mean), fit, 0, 1);
        if (fits.split.number == 0) {
            deviation = model.deviation;
            boolean fitted = perDeviation.status().hasInfluence();
            checks.add(
                    fitted
                            ? new Ratios.Fit(
                                    model.linearity(fit),
                                    ProportionalHazards.of(
                                            model, fits.job.question().confidence()))
                            : new Ratios.Fit(Double.NaN, Optional.empty()));
            if (fitted) {
                warnOfTies(model, perDeviation, own);
            }
        }
        statuses = statuses.and(misfit(checks.get(endpoint), model, own));
        Estimate perUnit = model.ratio(new Term(0, model.mean), fit, 0, 1 / model.deviation);
        if (perDeviation.status().hasEstimate() && !perUnit.status().hasEstimate()) {
            own.add(
                    Status.NOT_ESTIMABLE,
                    "unit",
                    "One unit is so far beyond the marker's range that its ratio is too extreme to write. Use the ratio per SD.");
        }
        return List.of(perUnit.and(statuses), perDeviation.and(statuses));
    }

    /** Main terms may leave confounding behind. The ratios per SD and by bin are set against those with a richer adjustment. */
    private Status covariatesForm(Fits fits, MarkerModel model, List<Estimate> ratios, Remarks remarks) {
        return model.adjustment
                .richer(model.cases().length / Enough.FOR_A_VARIANCE - bins.size())
                .map(adjustment -> new MarkerModel(fits, adjustment, model.endpoint, model.marker))
                .map(richer -> Stream.concat(
                                Stream.of(richer.ratio(ratios.get(0).key(), richer.fit(richer.straight()), 0, 1)),
                                byBin(richer, new Remarks()).stream())
                        .toList())
                .filter(others -> 2
                                * ratios.size()
                                * Normal.tail(Wald.largestDifference(
                                        ratios, others, fits.job.question().confidence()))
                        < MarkerModel.MISFIT_LEVEL)
                .map(
                        others -> remarks.add(
                                Status.MODEL_MISFIT,
                                "covariates",
                                "The ratios change by more than chance once the covariates may bend and interact: that per SD goes from "
                                        + Text.rounded(ratios.get(0).value(), 3) + " to "
                                        + Text.rounded(others.get(0).value(), 3)
                                        + ". Main terms leave confounding behind. Add such terms as covariates, or use the spline or the threshold curve, which learn them."))
                .orElse(Status.OK);
    }

    private static Statuses misfit(Ratios.Fit fit, MarkerModel model, Remarks remarks) {
        Status bent = fit.linearity() < MarkerModel.MISFIT_LEVEL
                ? remarks.add(
                        Status.MODEL_MISFIT,
                        "bent",
                        "The marker's effect is not a straight line in the " + model.name() + " ("
                                + Text.p(fit.linearity())
                                + "), so no one ratio per unit or per SD describes it. The ratios by bin, and the spline's risk at a value, do not assume one.")
                : Status.OK;
        return Statuses.of(bent)
                .and(fit.hazards()
                        .filter(test -> test.pValue() < MarkerModel.MISFIT_LEVEL)
                        .map(
                                test -> remarks.add(
                                        Status.MODEL_MISFIT,
                                        "hazards",
                                        "Hazards are not proportional (" + Text.p(test.pValue())
                                                + "): the ratio per unit is " + Text.rounded(test.early(), 3)
                                                + " up to time " + Text.rounded(test.cut(), 4) + ", and "
                                                + Text.rounded(
                                                        test.early()
                                                                * test.change().estimate(),
                                                        3)
                                                + " after it. Each hazard ratio is only an average over this follow-up; the risks by the horizon do not need that assumption."))
                        .orElse(Status.OK));
    }

    /** The value that stands for a tie at a limit is arbitrary, so the ratio is compared with that for the nearest untied one. */
    private static void warnOfTies(MarkerModel model, Estimate perDeviation, Remarks remarks) {
        MarkerShape shape = new MarkerShape(model.marker, model.lift.weighting().weights());
        for (double tie : shape.limits()) {
            double nearest = shape.beside(tie);
            double moved = model.fit(List.of(Arrays.stream(model.marker)
                            .map(a -> model.standardized(a == tie ? nearest : a))
                            .toArray()))
                    .coefficients()[0];
            double own = Math.log(perDeviation.value());
            if (Math.abs(moved - own) > Math.max(perDeviation.relativeError(), Enough.SHARE_TO_MATTER)) {
                remarks.note(
                        "RATIO_HANGS_ON_TIE",
                        Text.number(tie),
                        "The ratio per unit hangs on the value that stands for the tie at the marker's "
                                + (tie < model.mean ? "floor" : "ceiling") + ": it is "
                                + Text.rounded(Math.exp(own / model.deviation), 3) + ", and would be "
                                + Text.rounded(Math.exp(moved / model.deviation), 3)
                                + " with the tie at the nearest other value. The ratios by bin do not depend on it.");
            }
        }
    }

    private List<Estimate> byBin(MarkerModel model, Remarks remarks) {
        List<double[]> terms = bins.stream()
                .skip(1)
                .map(bin -> Arrays.stream(model.marker)
                        .map(a -> bin.holds(a) ? 1 : 0)
                        .toArray())
                .toList();
        if (terms.isEmpty()) {
            return List.of();
        }
        Maximum<?> fit = model.fit(terms);
        List<Ratios.Bin> counts = counts(model.marker, model.endpoint);
        List<Estimate> ratios = new ArrayList<>();
        for (int b = 1; b < bins.size(); b++) {
            Estimate ratio = model.ratio(new Term(b + 1, bins.get(b).from()), fit, b - 1, 1);
            int thinner = counts.get(0).events() <= counts.get(b).events() ? 0 : b;
            int events = counts.get(thinner).events();
            String bin = "Bin " + (thinner + 1) + " has ";
            if (events == 0 || !ratio.status().hasEstimate()) {
                ratios.add(
                        Estimate.without(
                                ratio.key(),
                                Scale.POSITIVE,
                                events == 0
                                        ? remarks.add(
                                                Status.NOT_ESTIMABLE,
                                                bin,
                                                bin + (counts.get(thinner).rows() == 0 ? "no rows" : "no cases")
                                                        + ", so "
                                                        + (thinner == 0
                                                                ? "no ratio against it is finite"
                                                                : "it has no finite ratio")
                                                        + ". The risk within bins has an exact limit for a bin without cases.")
                                        : remarks.add(
                                                Status.NOT_ESTIMABLE,
                                                "bins",
                                                "A bin has no finite ratio: it holds only cases, or the covariates fix who is in it.")));
            } else {
                ratios.add(ratio.and(model.events(terms.size(), remarks))
                        .and(
                                events < Enough.FOR_A_VARIANCE
                                        ? remarks.add(
                                                Status.FEW_EVENTS,
                                                bin,
                                                bin + "only " + Text.count(events, "case")
                                                        + " with a marker, so a ratio that rests on it is rough.")
                                        : Status.OK));
            }
        }
        return ratios;
    }

    private Ratios.Answer answer(Estimates estimates, Baselines baselines, int h) {
        Confidence confidence = estimates.job().question().confidence();
        Outcome endpoint = cohort.sample().outcome().endpoints().get(h);
        Estimator estimator = MarkerModel.estimator(endpoint);
        List<Estimate> found = estimates.curve(h, estimator);
        boolean changes = checks.get(h)
                .hazards()
                .filter(test -> test.pValue() < MarkerModel.MISFIT_LEVEL)
                .isPresent();
        List<Estimate> ofBins = found.stream()
                .skip(2)
                .map(ratio -> ratio.and(changes ? Status.MODEL_MISFIT : Status.OK))
                .toList();
        double[] marker = marker(estimates.job().direction());
        return new Ratios.Answer(
                estimator,
                new Ratios.Slope(
                        ratio(found.get(0), confidence),
                        ratio(found.get(1), confidence),
                        deviation,
                        Wald.ofOne(found.get(1), confidence),
                        Optional.empty()),
                counts(marker, endpoint),
                ofBins.stream().map(each -> ratio(each, confidence)).toList(),
                Wald.ofAll(ofBins, confidence),
                checks.get(h),
                endpoint instanceof Outcome.TimeToEvent timed
                        ? Optional.of(Incidence.of(
                                cohort,
                                marker,
                                bins,
                                baselines
                                        .reference()
                                        .map(arm -> arm.estimates().cohort().weighting()),
                                timed.horizon()))
                        : Optional.empty(),
                remarks.get(h).issue(estimates, h));
    }

    private static Ratios.Ratio ratio(Estimate estimate, Confidence confidence) {
        return new Ratios.Ratio(
                estimate.statuses(),
                estimate.status().hasEstimate()
                        ? confidence.interval(estimate).withErrorsOfLogarithm()
                        : Uncertain.NONE,
                Wald.ofOne(estimate, confidence).pValue());
    }

    private List<Ratios.Bin> counts(double[] marker, Outcome endpoint) {
        return bins.stream()
                .map(bin -> {
                    int[] rows = Rows.where(marker.length, i -> cohort.weights()[i] > 0 && bin.holds(marker[i]));
                    return new Ratios.Bin(bin, rows.length, (int)
                            Arrays.stream(rows).filter(endpoint::isEvent).count());
                })
                .toList();
    }

    private double[] marker(Direction direction) {
        return Arrays.stream(cohort.sample().marker()).map(direction::orient).toArray();
    }
}
