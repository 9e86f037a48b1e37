package org.limen.inference.sampling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Enough;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Encoding;
import org.limen.core.table.Feature;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/**
 * Figures that need no marker, from every row and from the weighted sample. If the weights are right, they differ only
 * by sampling error.
 *
 * @param risks one for each endpoint, on the outcome's own scale
 */
public record SelfCheck(Basis basis, List<Figure> risks, List<Figure> covariates, boolean ofScore) {
    static final SelfCheck NOT_MADE = new SelfCheck(Basis.NONE, List.of(), List.of(), false);

    /** The probability of a false alarm among the risks, and again among the covariates. */
    private static final double ALPHA = 0.002;

    private static final double SUSPECT_ALPHA = 0.2;
    /** A risk is a mismatch only if it is off by more than this many standard errors. */
    private static final double RISK_ERRORS = 0.5;
    /** A covariate's weighted mean is a mismatch only if it is more than this many SDs from the cohort's. */
    private static final double DEVIATIONS = 0.04;
    /** Targeting removes the first-order effect of an imbalance, so it can bear a larger one. */
    private static final double TARGETED_DEVIATIONS = 0.1;

    private static final int MOST_SHOWN = 20;
    private static final int MOST_NAMED = 3;

    /** What the weighted sample is compared with.  */
    public enum Basis {
        NONE,
        COHORT,
        WEIGHTED_ROWS
    }

    /** {@code standardError} is that of the difference. */
    public record Figure(String name, double cohort, double sample, double standardError, boolean mismatch) {
        private double distance() {
            return Math.abs(sample - cohort) / Math.max(Double.MIN_NORMAL, standardError);
        }
    }

    /** What else is known of the weights, which decides how strictly they are checked. */
    enum Hint {
        NONE,
        /** They will be targeted. */
        TARGETED,
        /** They are on the scale of 1 / π, so the cases' must add up to their number. */
        ABSOLUTE,
        /** Dropouts were not sampled. A protocol's weights seldom allow for that, so the risk is tested at a laxer level. */
        SUSPECT
    }

    static SelfCheck of(Basis basis, Draw draw, Hint hint) {
        Cohort cohort = draw.cohort();
        if (Double.isNaN(cohort.outcome().crudeRisk(draw.staying()))) {
            return NOT_MADE;
        }
        List<Outcome> endpoints = cohort.outcome().endpoints();
        return new SelfCheck(
                basis,
                endpoints.stream()
                        .map(endpoint -> risk(
                                endpoint, draw, hint, hint == Hint.SUSPECT ? SUSPECT_ALPHA : ALPHA / endpoints.size()))
                        .toList(),
                covariates(cohort, draw, hint == Hint.TARGETED ? TARGETED_DEVIATIONS : DEVIATIONS),
                cohort.outcome().low() != 0 || cohort.outcome().high() != 1);
    }

    public boolean fails() {
        return Stream.concat(risks.stream(), covariates.stream()).anyMatch(Figure::mismatch);
    }

    /** The worst mismatches, as a clause. */
    String describe() {
        DoubleFunction<String> risk = value -> ofScore ? Text.rounded(value, 3) : Text.percent(value, 2);
        return Stream.concat(
                        worst(risks).limit(1).map(figure -> clause(figure, risk)),
                        worst(covariates).limit(MOST_NAMED).map(figure -> clause(figure, x -> Text.rounded(x, 3))))
                .collect(Collectors.joining("; "));
    }

    private static String clause(Figure figure, DoubleFunction<String> format) {
        return "the " + figure.name() + " is " + format.apply(figure.sample()) + " in the weighted sample and "
                + format.apply(figure.cohort()) + " in all rows";
    }

    private static Stream<Figure> worst(List<Figure> figures) {
        return figures.stream()
                .filter(Figure::mismatch)
                .sorted(Comparator.comparingDouble(Figure::distance).reversed());
    }

    private static Figure risk(Outcome endpoint, Draw draw, Hint hint, double alpha) {
        double whole = endpoint.crudeRisk(draw.staying());
        // A sample with no outcome at all shows no risk.
        double weighted = endpoint.crudeRisk(draw.weights());
        double sample = Double.isNaN(weighted) ? 0 : weighted;
        double[] effects = endpoint.riskEffects(draw.staying());
        Draw.Noise noise = draw.noise(effects, false);
        double[] contributions = Rows.compute(effects.length, i -> draw.staying()[i] * effects[i]);
        double matters = Math.max(
                1e-9 + Enough.SHARE_TO_MATTER * Math.min(whole, 1 - whole),
                RISK_ERRORS * Math.sqrt(Stats.dot(contributions, contributions)));
        // The controls' noise hides lost cases from the risk in a small trial, but not from the cases' own total.
        double[] cases = Rows.compute(effects.length, i -> endpoint.isEvent(i) ? 1 : 0);
        double surplus = Stats.dot(cases, draw.weights()) - Stats.sum(cases);
        boolean lostCases = hint == Hint.ABSOLUTE
                && -surplus * whole > matters * Stats.sum(cases)
                && sample < whole
                && draw.noise(cases, false).excludes(surplus, alpha / 2);
        boolean mismatch = Math.abs(sample - whole) > matters && (lostCases || noise.excludes(sample - whole, alpha));
        String name = endpoint instanceof Outcome.TimeToEvent timed
                ? "overall risk by time " + Text.number(timed.horizon())
                : endpoint instanceof Outcome.Bounded ? "overall mean" : "overall risk";
        return new Figure(
                name,
                endpoint.unscale(whole),
                endpoint.unscale(sample),
                endpoint.unscale(noise.standardError()) - endpoint.unscale(0),
                mismatch);
    }

    /** Means in the cohort and among its cases, and spreads, which show sampling at both ends of a range. */
    private static List<Figure> covariates(Cohort cohort, Draw draw, double deviations) {
        Encoding encoding = Encoding.of(cohort.phaseOne());
        int n = cohort.rows();
        double[] everyone = Rows.filled(n, 1);
        double[] cases = Rows.compute(n, i -> cohort.outcome().isEvent(i) ? 1 : 0);
        double alpha = ALPHA / (3 * Math.max(1, encoding.features().size()));
        List<Figure> shown = new ArrayList<>();
        List<Figure> others = new ArrayList<>();
        for (int j = 0; j < encoding.features().size(); j++) {
            Feature feature = encoding.features().get(j);
            double[] column = encoding.columns()[j];
            double[] x = Rows.compute(n, i -> feature.center() + feature.scale() * column[i]);
            String name = (feature.source() == Feature.Source.NUMBER ? "mean of " : "share with ")
                    + Text.quote(feature.name());
            mean(name, x, everyone, true, draw, alpha, deviations).ifPresent((j < MOST_SHOWN ? shown : others)::add);
            mean(name + " among cases", x, cases, false, draw, alpha, deviations)
                    .ifPresent(others::add);
            if (Stats.hasMoreValuesThan(column, 2)) {
                double[] away = Rows.compute(n, i -> feature.scale() * Math.abs(column[i]));
                mean(
                                "mean deviation of " + Text.quote(feature.name()),
                                away,
                                everyone,
                                true,
                                draw,
                                alpha,
                                2 * deviations)
                        .ifPresent(others::add);
            }
        }
        return Stream.concat(shown.stream(), worst(others).limit(MOST_SHOWN)).toList();
    }

    private static Optional<Figure> mean(
            String name, double[] x, double[] members, boolean ofTarget, Draw draw, double alpha, double deviations) {
        double[] whole = Rows.compute(x.length, i -> members[i] * (ofTarget ? draw.target() : draw.staying())[i]);
        double[] sampled = Rows.compute(x.length, i -> members[i] * draw.weights()[i]);
        double total = Stats.sum(whole);
        if (total == 0 || Stats.sum(sampled) == 0) {
            return Optional.empty();
        }
        double mean = Stats.mean(x, whole);
        double difference = Stats.mean(Rows.compute(x.length, i -> x[i] - mean), sampled);
        Draw.Noise noise = draw.noise(Rows.compute(x.length, i -> members[i] * (x[i] - mean) / total), ofTarget);
        boolean matters =
                Math.abs(difference) > deviations * Math.sqrt(Stats.variance(x, whole)) + 1e-9 * Math.abs(mean);
        return Optional.of(new Figure(
                name,
                mean,
                Math.abs(mean + difference) < 1e-9 * Math.abs(mean) ? 0 : mean + difference,
                noise.standardError(),
                matters && noise.excludes(difference, alpha)));
    }
}
