package org.limen.core.regression;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Cox's weighted partial likelihood, as R's {@code coxph} has it.
 *
 * <p>Where d events are tied, Efron's rule takes them in d turns, each with their mean weight. In turn k, counted from 0,
 * k / d of each of them has left the risk set. Under Breslow's rule none has.
 */
public record CoxLikelihood(List<double[]> columns, RiskSets sets, double[] weights, Ties ties)
        implements Likelihood<CoxLikelihood.Fitted> {

    /** The rule for tied events. */
    public enum Ties {
        BRESLOW,
        EFRON
    }

    @Override
    public int size() {
        return columns.size();
    }

    @Override
    public double events() {
        return Stats.sum(sets.ofEvents(weights));
    }

    @Override
    public Fitted at(double[] coefficients) {
        return new Fitted(this, Linear.predictor(columns, coefficients, weights.length));
    }

    /** The model with each row's relative hazard e, and Breslow's or Efron's baseline. */
    public static final class Fitted implements Likelihood.Point {
        private final CoxLikelihood model;
        private final RiskSets sets;
        private final double[] relative;
        private final double[] atRisk;

        /** For each turn: its time, its weight, the share of its tie that has left, and the sum of w e over who is left. */
        private final int[] time;

        private final double[] weight;
        private final double[] gone;
        private final double[] total;

        private final double value;

        private Fitted(CoxLikelihood model, double[] logs) {
            this.model = model;
            sets = model.sets;
            relative = Rows.compute(logs.length, i -> Math.exp(logs[i]));
            atRisk = Rows.times(model.weights, relative);
            double[] tied = sets.ofEvents(model.weights);
            IntUnaryOperator turns = t -> model.ties == Ties.EFRON ? sets.events()[t].length : 1;
            time = IntStream.range(0, tied.length)
                    .flatMap(t -> IntStream.range(0, turns.applyAsInt(t)).map(k -> t))
                    .toArray();
            weight = Rows.compute(time.length, s -> tied[time[s]] / turns.applyAsInt(time[s]));
            gone = new double[time.length];
            for (int s = 1; s < time.length; s++) {
                gone[s] = time[s] == time[s - 1] ? gone[s - 1] + 1.0 / turns.applyAsInt(time[s]) : 0;
            }
            total = totals(atRisk);
            value = Stats.sum(sets.ofEvents(Rows.times(model.weights, logs)))
                    - Stats.dot(weight, Rows.compute(total.length, s -> Math.log(total[s])));
        }

        @Override
        public double value() {
            return value;
        }

        @Override
        public double[] score() {
            double[] expected = expected(ones());
            double[] observed = sets.atOwnEvent(Rows.filled(sets.times().length, 1));
            return Linear.sums(
                    model.columns, Rows.compute(expected.length, i -> model.weights[i] * (observed[i] - expected[i])));
        }

        @Override
        public double[][] information() {
            double[][] information = Linear.squares(model.columns, Rows.times(model.weights, expected(ones())));
            double[][] between =
                    Linear.squares(model.columns.stream().map(this::means).toList(), weight);
            IntStream.range(0, between.length).forEach(j -> Stats.addScaled(information[j], -1, between[j]));
            return information;
        }

        /** δ (z − z̄(T)) − e Σ (z − z̄(t)) dΛ(t), for z the columns' sum along the direction. */
        @Override
        public double[] rowScores(double[] direction) {
            double[] z = Linear.predictor(model.columns, direction, relative.length);
            double[] means = means(z);
            double[] tied = byTime(weight);
            double[] weighted = byTime(Rows.times(weight, means));
            double[] observed = sets.atOwnEvent(Rows.filled(tied.length, 1));
            double[] ownMean = sets.atOwnEvent(Rows.compute(tied.length, t -> weighted[t] / tied[t]));
            double[] expected = expected(ones());
            double[] expectedMean = expected(means);
            return Rows.compute(z.length, i -> (observed[i] - expected[i]) * z[i] - ownMean[i] + expectedMean[i]);
        }

        /** As in the Poisson form of the model, with each row's columns centred on their means over its own follow-up. */
        @Override
        public double[] leverages(double[][] inverse) {
            double[] expected = expected(ones());
            List<double[]> centres = model.columns.stream()
                    .map(column -> expected(means(column)))
                    .toList();
            double events = Stats.sum(weight);
            return Rows.compute(
                    expected.length,
                    i -> expected[i] > 0
                            ? model.weights[i]
                                    * expected[i]
                                    * (1 / events
                                            + Linear.quadratic(
                                                    inverse,
                                                    Rows.compute(
                                                            inverse.length,
                                                            j -> model.columns.get(j)[i]
                                                                    - centres.get(j)[i] / expected[i])))
                            : 0);
        }

        /** dΛ at each time of an event, for someone whose columns are all 0. */
        public double[] baseline() {
            return byTime(Rows.compute(time.length, s -> weight[s] / total[s]));
        }

        /** For each row, the derivative of Σ a(t) dΛ(t) in its weight, at fixed coefficients. For Breslow's rule. */
        public double[] baselineEffects(double[] a) {
            double[] perUnit = Rows.compute(a.length, t -> a[t] / total[t]);
            double[] effects = sets.atOwnEvent(perUnit);
            Stats.addScaled(effects, -1, expected(perUnit));
            return effects;
        }

        /** The gradient of the same sum in the coefficients. */
        public double[] baselineGradient(double[] a) {
            return Linear.sums(
                    model.columns, Rows.times(model.weights, expected(Rows.compute(a.length, t -> -a[t] / total[t]))));
        }

        /** For each row, e Σ f dΛ over the turns in which it is at risk. */
        private double[] expected(double[] f) {
            double[] steps = Rows.compute(time.length, s -> f[s] * weight[s] / total[s]);
            double[] sums = sets.whileAtRisk(byTime(steps));
            Stats.addScaled(sums, -1, sets.atOwnEvent(byTime(Rows.times(gone, steps))));
            return Rows.times(relative, sums);
        }

        /** z̄ in each turn. */
        private double[] means(double[] column) {
            double[] sums = totals(Rows.times(atRisk, column));
            return Rows.compute(sums.length, s -> sums[s] / total[s]);
        }

        private double[] totals(double[] values) {
            double[] all = sets.totals(values);
            double[] tied = sets.ofEvents(values);
            return Rows.compute(time.length, s -> all[time[s]] - gone[s] * tied[time[s]]);
        }

        private double[] byTime(double[] ofTurns) {
            double[] sums = new double[sets.times().length];
            for (int s = 0; s < time.length; s++) {
                sums[time[s]] += ofTurns[s];
            }
            return sums;
        }

        private double[] ones() {
            return Rows.filled(time.length, 1);
        }
    }
}
