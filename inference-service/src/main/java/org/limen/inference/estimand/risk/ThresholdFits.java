package org.limen.inference.estimand.risk;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Nuisances.Fitted;
import org.limen.inference.workflow.Targeting;

/**
 * One threshold's regressions, which are added as they are fitted.
 *
 * @param common those that serve every endpoint
 * @param sequential Q_v, for each endpoint
 * @param projections H, for each estimate that has one
 */
public record ThresholdFits(
        double threshold, Map<NuisanceKind, Fitted> common, List<Fitted> sequential, Map<Key, double[]> projections) {
    /** One of the threshold's estimates. */
    record Key(int endpoint, Estimator estimator) {}

    ThresholdFits(double threshold) {
        this(threshold, new EnumMap<>(NuisanceKind.class), new ArrayList<>(), new ConcurrentHashMap<>());
    }

    Targeting.Entry entry(Key key) {
        Map<NuisanceKind, Fitted> own = new LinkedHashMap<>();
        for (NuisanceKind kind : key.estimator().nuisances()) {
            own.put(kind, kind == NuisanceKind.SEQUENTIAL ? sequential.get(key.endpoint()) : common.get(kind));
        }
        return new Targeting.Entry(threshold, key.estimator(), own, Optional.ofNullable(projections.get(key)));
    }

    /** Keeps what thresholds near this one will need. */
    public Anchor asAnchor() {
        Function<Fitted, double[]> logits =
                fitted -> Rows.compute(fitted.values().length, i -> Logistic.logit(fitted.values()[i]));
        Map<NuisanceKind, double[]> own = new EnumMap<>(NuisanceKind.class);
        common.forEach((kind, fitted) -> own.put(kind, logits.apply(fitted)));
        return new Anchor(own, sequential.stream().map(logits).toList(), projections);
    }

    /** The same with logits in place of probabilities. */
    public record Anchor(
            Map<NuisanceKind, double[]> common, List<double[]> sequential, Map<Key, double[]> projections) {
        /** The fits at a threshold that lies {@code share} of the way to the next anchor. */
        public ThresholdFits towards(Anchor next, double share, double threshold) {
            ThresholdFits fits = new ThresholdFits(threshold);
            common.forEach((kind, own) -> fits.common()
                    .put(kind, fitted(kind, mix(own, Objects.requireNonNull(next.common.get(kind)), share))));
            for (int h = 0; h < sequential.size(); h++) {
                fits.sequential()
                        .add(fitted(NuisanceKind.SEQUENTIAL, mix(sequential.get(h), next.sequential.get(h), share)));
            }
            projections.forEach((key, own) -> Optional.ofNullable(next.projections.get(key))
                    .ifPresent(other -> fits.projections().put(key, mix(own, other, share))));
            return fits;
        }

        private static double[] mix(double[] from, double[] to, double share) {
            double[] mixed = new double[from.length];
            for (int i = 0; i < mixed.length; i++) {
                mixed[i] = from[i] + share * (to[i] - from[i]);
            }
            return mixed;
        }

        private static Fitted fitted(NuisanceKind kind, double[] logits) {
            for (int i = 0; i < logits.length; i++) {
                logits[i] = Logistic.expit(logits[i]);
            }
            return new Fitted(List.of(logits), new FitReport(kind, List.of()));
        }
    }
}
