package org.limen.inference.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;

/** One threshold's risk against a baseline, by the delta method. */
public record Comparison(double threshold, Statuses statuses, Uncertain difference, Uncertain ratio) {

    /** An error of a × the first estimate's plus b × the second's. */
    private record Combination(double a, Estimate first, double b, Estimate second) {
        Influence influence() {
            return first.influence().times(a).plus(b, second.influence());
        }

        Spread spread(Influence influence, Confidence confidence) {
            return Spread.of(influence, a, first, b, second, confidence);
        }
    }

    /**
     * Compares each estimate with the baseline at the same position. The bands cover all thresholds at once.
     *
     * @param nested whether the baseline is another threshold on the same rows
     */
    public static List<Comparison> of(
            List<Estimate> curve, List<Estimate> baselines, boolean nested, Confidence confidence) {
        int count = curve.size();
        List<Statuses> allStatuses = IntStream.range(0, count)
                .mapToObj(j -> statuses(curve.get(j), baselines.get(j), nested))
                .toList();
        Status[] statuses = allStatuses.stream().map(Statuses::gravest).toArray(Status[]::new);
        double[] value = Rows.compute(count, j -> curve.get(j).value());
        double[] base = Rows.compute(count, j -> baselines.get(j).value());
        Uncertain[] differences = family(
                statuses,
                Rows.compute(count, j -> value[j] - base[j]),
                Link.LINEAR,
                confidence,
                j -> new Combination(1, curve.get(j), -1, baselines.get(j)));
        // A ratio needs a true zero.
        Uncertain[] ratios = family(
                statuses,
                Rows.compute(
                        count,
                        j -> curve.get(j).scale().low() >= 0 && value[j] > 0 && base[j] > 0
                                ? value[j] / base[j]
                                : Double.NaN),
                Link.LOG,
                confidence,
                j -> new Combination(1 / base[j], curve.get(j), -value[j] / base[j] / base[j], baselines.get(j)));
        return IntStream.range(0, count)
                .mapToObj(j -> {
                    Estimate point = curve.get(j);
                    return statuses[j] == Status.NO_EVENTS
                            ? withoutEvents(point, baselines.get(j), allStatuses.get(j), confidence)
                            : new Comparison(point.place(), allStatuses.get(j), differences[j], ratios[j]);
                })
                .toList();
    }

    /** VanderWeele and Ding's E-value, RR + √(RR (RR − 1)), with a ratio under 1 inverted first. */
    public static double eValue(double ratio) {
        double away = Math.max(ratio, 1 / ratio);
        return away + Math.sqrt(away) * Math.sqrt(away - 1);
    }

    /** The E-value of the pointwise limit nearer to 1; 1 if the interval holds 1. */
    public double eValueOfLimit() {
        return Double.isNaN(ratio.standardError())
                ? Double.NaN
                : ratio.upper() < 1 ? eValue(ratio.upper()) : ratio.lower() > 1 ? eValue(ratio.lower()) : 1;
    }

    private static Statuses statuses(Estimate point, Estimate baseline, boolean nested) {
        if (!baseline.status().hasInfluence()) {
            return point.status().hasEstimate() ? point.statuses().and(Status.NOT_ESTIMABLE) : point.statuses();
        }
        Statuses statuses = point.statuses().and(baseline.statuses());
        if (!statuses.gravest().hasInfluence()) {
            return statuses;
        }
        // Nested thresholds differ only by the events between them. With none, the standard error is far too small.
        int between =
                nested && point.counts().events() >= 0 && baseline.counts().events() >= 0
                        ? Math.abs(point.counts().events() - baseline.counts().events())
                        : Enough.FOR_A_VARIANCE;
        if (between == 0
                || point.influence().plus(-1, baseline.influence()).standardError()
                        < 1e-6 * baseline.influence().standardError()) {
            return statuses.and(Status.NO_VARIATION);
        }
        return between < Enough.FOR_A_VARIANCE ? statuses.and(Status.FEW_EVENTS) : statuses;
    }

    private static Uncertain[] family(
            Status[] statuses, double[] values, Link link, Confidence confidence, IntFunction<Combination> errorOf) {
        Uncertain[] results = new Uncertain[values.length];
        List<Integer> members = new ArrayList<>();
        List<Influence> influences = new ArrayList<>();
        for (int j = 0; j < values.length; j++) {
            results[j] =
                    statuses[j].hasEstimate() ? Uncertain.limits(values[j], Double.NaN, Double.NaN) : Uncertain.NONE;
            Influence influence = statuses[j].hasInfluence() && Double.isFinite(values[j])
                    ? errorOf.apply(j).influence()
                    : Influence.NONE;
            double standardError = influence.standardError();
            if (standardError > 0 && standardError < 1e150) {
                members.add(j);
                influences.add(influence);
            }
        }
        if (!members.isEmpty()) {
            Band band = new Band(influences, confidence);
            for (int m = 0; m < members.size(); m++) {
                results[members.get(m)] = confidence.around(
                        values[members.get(m)],
                        errorOf.apply(members.get(m)).spread(influences.get(m), confidence),
                        link,
                        band.critical);
            }
        }
        return results;
    }

    /** Sets the exact limit against the baseline's opposite limit, which is conservative. A ratio of 0 is not claimed. */
    private static Comparison withoutEvents(
            Estimate point, Estimate baseline, Statuses statuses, Confidence confidence) {
        Uncertain own = confidence.interval(point);
        Uncertain base = confidence.interval(baseline);
        return new Comparison(
                point.place(),
                statuses,
                Uncertain.limits(
                        own.estimate() - base.estimate(), own.lower() - base.upper(), own.upper() - base.lower()),
                Uncertain.limits(
                        Double.NaN,
                        Double.NaN,
                        point.scale().low() >= 0 && base.lower() > 0 ? own.upper() / base.lower() : Double.NaN));
    }
}
