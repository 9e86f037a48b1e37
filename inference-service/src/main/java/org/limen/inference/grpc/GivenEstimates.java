package org.limen.inference.grpc;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Widening;
import org.limen.support.Enums;
import org.limen.support.Limits;
import org.limen.support.Vectors;
import org.limen.v1.EstimateSet;
import org.limen.v1.Notice;
import org.limen.v1.PointStatus;
import org.limen.v1.Support;

/**
 * A checked {@code EstimateSet}, in increasing order of threshold.
 *
 * @param rows the influence functions' length; 0 if there is none
 * @param splits the number of split estimates; 0 if there is none
 */
record GivenEstimates(
        List<Estimate> estimates, List<Support> supports, int rows, int splits, String digest, List<Notice> notices) {
    /** @param source names the people behind the estimates; sets with different sources are independent */
    static GivenEstimates read(EstimateSet set, String field, String source, Scale scale, Limits limits) {
        List<org.limen.v1.Estimate> given = set.getEstimatesList();
        if (given.isEmpty()) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, field + ".estimates", "give at least one");
        }
        InvalidInput.requireAtMost(field + ".estimates", given.size(), Limits.MAX_THRESHOLDS, "thresholds");
        int rows = given.stream()
                .mapToInt(org.limen.v1.Estimate::getInfluenceCount)
                .filter(count -> count > 0)
                .findFirst()
                .orElse(0);
        int splits = given.stream()
                .mapToInt(org.limen.v1.Estimate::getSplitEstimatesCount)
                .max()
                .orElse(0);
        limits.admit(Math.max(rows, splits), 0, 2L * given.size(), InferenceDefaults.bandBytes(given.size()));
        String digest = given.stream()
                .map(org.limen.v1.Estimate::getDataDigest)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        int[] units = Rows.all(rows);
        if (set.getClustersCount() > 0 && rows > 0) {
            Vectors.requireLength(field + ".clusters", set.getClustersCount(), rows);
            units = Variable.numeric("clusters", Rows.compute(rows, set::getClusters))
                    .codes();
        }
        if (rows > 0 && Rows.levels(units) < 2) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    field,
                    "a variance needs at least two independent rows or clusters");
        }
        List<Estimate> estimates = new ArrayList<>();
        Set<Double> thresholds = new HashSet<>();
        for (org.limen.v1.Estimate estimate : given) {
            String path = field + ".estimates[" + estimates.size() + "].";
            if (!estimate.getDataDigest().isEmpty() && !estimate.getDataDigest().equals(digest)) {
                throw InvalidInput.field(
                        InvalidInput.Reason.DIFFERENT_DATA,
                        path + "data_digest",
                        "this estimate comes from other data than the first");
            }
            if (!thresholds.add(InvalidInput.requireRange(
                            path + "threshold", estimate.getThreshold(), -Vectors.LARGEST, Vectors.LARGEST)
                    + 0.0)) {
                throw InvalidInput.field(InvalidInput.Reason.DUPLICATE, path + "threshold", "it is given twice");
            }
            estimates.add(read(estimate, path, source, units, splits, scale));
        }
        List<Integer> order = IntStream.range(0, given.size())
                .boxed()
                .sorted(Comparator.comparingDouble(j -> given.get(j).getThreshold()))
                .toList();
        return new GivenEstimates(
                order.stream().map(estimates::get).toList(),
                order.stream().map(j -> given.get(j).getSupport()).toList(),
                rows,
                splits,
                digest,
                uncentred(field, estimates));
    }

    /** An influence function's mean is the bias that targeting would have removed, so it is judged beside the error. */
    private static List<Notice> uncentred(String field, List<Estimate> estimates) {
        int[] far = Rows.where(estimates.size(), j -> {
            Influence influence = estimates.get(j).influence();
            return Math.abs(influence.mean()) > influence.standardError();
        });
        if (far.length == 0) {
            return List.of();
        }
        Influence first = estimates.get(far[0]).influence();
        return List.of(Notice.newBuilder()
                .setCode("UNCENTRED_INFLUENCE")
                .setMessage(String.format(
                        Locale.ROOT,
                        "The mean of %s.estimates[%d].influence is %.1f standard errors from 0; in all, %s too far. Either the"
                                + " estimate was not subtracted, so that the standard error is too large, or it was not"
                                + " targeted, so that it is biased by about that mean.",
                        field,
                        far[0],
                        Math.abs(first.mean()) / first.standardError(),
                        far.length == 1 ? "1 is" : far.length + " are"))
                .build());
    }

    /** Without the rows' weights, a cluster's share of the rows stands for its share of the estimate. */
    private static double[] clusterWeights(org.limen.v1.Estimate estimate, String path, int[] units) {
        double[] weights = estimate.getRowWeightsCount() == 0
                ? Rows.filled(units.length, 1)
                : Vectors.within(estimate.getRowWeightsList(), path + "row_weights", units.length, 0, 1e40);
        double[] totals = new double[Rows.levels(units)];
        for (int i = 0; i < units.length; i++) {
            totals[units[i]] += weights[i];
        }
        InvalidInput.requireRange(path + "row_weights (their sum)", Stats.sum(totals), 1e-40, 1e60);
        return totals;
    }

    private static Estimate read(
            org.limen.v1.Estimate estimate, String path, String source, int[] units, int splits, Scale scale) {
        Status status = Enums.toPlain(
                Enums.resolve(estimate.getStatus(), PointStatus.POINT_STATUS_OK, path + "status"), Status.class);
        double size = InvalidInput.requireRange(
                path + "support.effective_sample_size", estimate.getSupport().getEffectiveSampleSize(), 0, 1e15);
        if (status.hasEstimate() && !estimate.hasEstimate()) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, path + "estimate", "it must be set");
        }
        double value = status.hasEstimate()
                ? InvalidInput.requireRange(path + "estimate", estimate.getEstimate(), scale.low(), scale.high())
                : Double.NaN;
        Influence influence = Influence.NONE;
        Widening widening = Widening.NONE;
        if (status.hasInfluence()) {
            if (units.length == 0) {
                throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, path + "influence", "it must be set");
            }
            double[] given = Vectors.within(estimate.getInfluenceList(), path + "influence", units.length, -1e40, 1e40);
            influence = Influence.of(source, given, units, Rows.levels(units));
            double model =
                    InvalidInput.requireRange(path + "model_standard_error", estimate.getModelStandardError(), 0, 1e40);
            double excess = Math.pow(model, 2) - Math.pow(Math.sqrt(Stats.dot(given, given)) / given.length, 2);
            widening = Rows.levels(units) == units.length
                    ? Widening.ofRows(influence, excess)
                    : Widening.ofClusters(influence, excess, clusterWeights(estimate, path, units));
            if (splits > 0) {
                influence = influence.plus(
                        1,
                        Influence.ofSplits(
                                source,
                                Vectors.within(
                                        estimate.getSplitEstimatesList(),
                                        path + "split_estimates",
                                        splits,
                                        scale.low(),
                                        scale.high())));
            }
            // A caller's own estimate of 0, or flat influence function, must not become a zero-width interval either.
            double margin = 1e-14 * (scale.high() - scale.low());
            status = value - scale.low() < margin
                    ? Status.NO_EVENTS
                    : scale.high() - value < margin
                            ? Status.ALL_EVENTS
                            : influence.standardError() < margin ? Status.NO_VARIATION : status;
        }
        Support support = estimate.getSupport();
        return new Estimate(
                new Key.Threshold(estimate.getThreshold()),
                scale,
                Statuses.of(status, estimate.getSupport().getWeakOverlap()).and(widening.status()),
                value,
                influence,
                widening,
                new Estimate.Counts(
                        size,
                        support.getRowsAbove() > 0 ? support.getEventsAbove() : -1,
                        support.hasPeoplePerRow()
                                ? InvalidInput.requireRange(
                                        path + "support.people_per_row", support.getPeoplePerRow(), 1e-60, 1e60)
                                : 1));
    }
}
