package org.limen.inference.analysis;

import java.util.Arrays;
import org.limen.core.numeric.Rows;
import org.limen.inference.design.Cohort;
import org.limen.inference.design.Descriptives;
import org.limen.support.Vectors;
import org.limen.v1.MarkerDistribution;
import org.limen.v1.Sample;

/** Summarizes the rows behind a cohort's curves. */
final class SampleWriter {
    private static final int MOST_CASE_MARKS = 300;

    private SampleWriter() {}

    /** On the scale of the cohort's marker. */
    static double[] caseMarkers(SamplingPlan plan, double horizon) {
        return Rows.pick(
                plan.sample.marker(),
                Rows.where(plan.sample.rows(), i -> plan.weights[i] > 0 && plan.sample.isEvent(i, horizon)));
    }

    static Sample.Builder write(Job job, CohortEstimates estimates, double sign) {
        SamplingPlan plan = estimates.plan();
        Cohort cohort = plan.cohort;
        double horizon = job.lastHorizon();
        double[] cases = Arrays.stream(caseMarkers(plan, horizon))
                .map(a -> sign * a + 0.0)
                .sorted()
                .toArray();
        Sample.Builder out = Sample.newBuilder()
                .setRows(cohort.rows())
                .setRowsWithMarker(plan.sample.rows())
                .setRowsWithoutOutcome(Rows.where(
                                cohort.rows(),
                                i -> cohort.isTimeToEvent()
                                        ? cohort.outcome()[i] == 0 && cohort.time()[i] < horizon
                                        : Double.isNaN(cohort.outcome()[i]))
                        .length)
                .setEvents(Rows.where(cohort.rows(), i -> cohort.isEvent(i, horizon)).length)
                .setEventsWithMarker(cases.length)
                .addAllFits(estimates.sharedFits())
                .addAllTimeGrid(Vectors.list(estimates.timeGrid()));
        if (cases.length > 0 && cohort.isBinary()) {
            out.setAbsoluteProtectionLimit(sign > 0 ? cases[cases.length - 1] : cases[0])
                    .addAllCaseMarkers(Vectors.list(Rows.pick(cases, Rows.spread(cases.length, MOST_CASE_MARKS))));
        }
        Descriptives descriptives = new Descriptives(plan.sample, plan.weights);
        Vectors.add(descriptives.grid(), value -> out.addDistributionGrid(sign * value + 0.0));
        for (Descriptives.ReverseCdf curve : descriptives.reverseCdfs()) {
            MarkerDistribution.Builder distribution = out.addDistributionsBuilder()
                    .setCovariate(curve.covariate())
                    .setStratum(curve.stratum());
            Vectors.add(curve.shares(), share -> distribution.addShareAbove((float) share));
        }
        if (estimates.middleProbability().length > 0) {
            out.setPropensityThreshold(sign * estimates.middleThreshold() + 0.0);
            for (Descriptives.Bin bin : descriptives.riskByPropensity(estimates.middleProbability(), horizon)) {
                out.addPropensityBinsBuilder()
                        .setProbabilityAbove(bin.probabilityAbove())
                        .setRows(bin.rows())
                        .setRisk(job.confidence.low() + (job.confidence.high() - job.confidence.low()) * bin.risk());
            }
        }
        return out;
    }
}
