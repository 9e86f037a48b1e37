package org.limen.inference.estimand.bins;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.limen.core.estimation.Strategy;
import org.limen.core.message.Text;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.estimand.risk.RiskCells;
import org.limen.inference.estimand.risk.RiskEstimation;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Steps;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.BandedCurve;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Question;

/** Estimates and compares one cohort's bins. Each uses the outcome's regressions, with its own indicator for a marker. */
final class BinsTask extends RiskEstimation implements Estimand.Task<List<Bins.Curve>> {
    private final int wanted;
    private final List<MarkerBin> bins;

    BinsTask(int wanted, List<MarkerBin> bins) {
        super(new RowFaults.Wording("in the bin that starts at ", "fall in the bins", "wider bins"));
        this.wanted = wanted;
        this.bins = bins;
    }

    @Override
    public int size() {
        return bins.size();
    }

    /** A few bins are little work beside a curve, and are left out of the progress. */
    @Override
    public double cost(Question question, int endpoints) {
        return 0;
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        List<Cell> cells = new ArrayList<>();
        for (MarkerBin bin : bins) {
            Weighting inside = bin.indicator(fits.split.weighting, fits.job.direction());
            Steps steps =
                    new Steps(new RiskCells(fits, Optional.of(inside), one -> bin, faults), Strategy.PER_THRESHOLD);
            cells.addAll(steps.target(steps.fit(new double[] {1}, 0), 0));
        }
        return cells;
    }

    @Override
    public List<Bins.Curve> infer(Estimates estimates, Baselines baselines) {
        if (bins.size() < wanted) {
            estimates.notice("FEWER_BINS", "The marker's ties leave only " + Text.count(bins.size(), "bin") + ".");
        }
        return estimates.eachCurve((h, estimator) -> curve(
                estimates.cells(h, estimator),
                baselines.reference().map(arm -> arm.curve(h, estimator).get(0)),
                baselines.ofEfficacy(h, estimator),
                estimates.job().question().confidence()));
    }

    private Bins.Curve curve(
            List<Cell> cells, Optional<Estimate> reference, Statuses ofEfficacy, Confidence confidence) {
        List<Estimate> risks = cells.stream().map(Cell::estimate).toList();
        Function<Estimate, List<Comparison>> against =
                baseline -> Comparison.of(risks, Collections.nCopies(risks.size(), baseline), false, confidence);
        List<Comparison> ofLowest = against.apply(risks.get(0));
        Optional<List<Comparison>> ofReference = reference.map(against);
        BandedCurve banded = new BandedCurve(risks, confidence);
        return new Bins.Curve(
                IntStream.range(0, cells.size())
                        .mapToObj(b -> new Bins.Risk(
                                bins.get(b),
                                new CurveAnswers.Point(
                                        risks.get(b).place(),
                                        risks.get(b).statuses().and(ofEfficacy),
                                        banded.value(b),
                                        Optional.empty()),
                                cells.get(b).diagnostics(),
                                ofLowest.get(b),
                                ofReference.map(points -> points.get(b))))
                        .toList(),
                banded.flatTest(true).pValue());
    }
}
