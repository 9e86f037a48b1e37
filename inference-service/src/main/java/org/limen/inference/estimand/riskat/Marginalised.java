package org.limen.inference.estimand.riskat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Status;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.Linear;
import org.limen.core.regression.Maximum;
import org.limen.inference.estimand.model.MarkerModel;
import org.limen.inference.sampling.Lift;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Scale;
import org.limen.inference.study.Outcome;

/** A straight model's risk with everyone's marker set to one value, averaged over the covariates. */
final class Marginalised {
    private final MarkerModel model;
    private final double[] ties;
    private final RiskModel risks;
    private final double[] leverages;

    /** Whom the risk is averaged over: the covariates' columns, and weights that add up to 1. */
    private final List<double[]> covariates;

    private final double[] shares;
    private final boolean ofCohort;

    /**
     * A fitted model's risks for some people.
     */
    interface RiskModel {
        /** That of the event, whose first coefficient is the marker's. */
        Maximum<?> fit();

        /** The columns are the people's, with the marker's first. */
        Prediction predict(List<double[]> columns, double[] shares);
    }

    /**
     * Some people's risks.
     *
     * @param effects for each sampled row, the derivative in its weight of the people's mean risk, through the model
     * @param modelVariance of that mean, were the model right and the marker known of everyone
     */
    record Prediction(double[] risks, double[] effects, double modelVariance) {}

    /**
     * @param population each cohort row's weight in the mean, if the whole cohort can be averaged over
     * @param ties the values that get a level of their own, off the straight line
     */
    Marginalised(MarkerModel model, Optional<double[]> population, double[] ties) {
        this.model = model;
        this.ties = ties;
        risks = model.endpoint instanceof Outcome.TimeToEvent
                ? new CoxRisks(model, terms(model.marker))
                : logistic(model, terms(model.marker));
        leverages = risks.fit().leverages();
        // A coefficient that the sample does not fix must not decide the risk of people outside it.
        ofCohort = population.isPresent()
                && model.adjustment.cohort().isPresent()
                && IntStream.range(0, risks.fit().coefficients().length).allMatch(risks.fit()::isDetermined);
        covariates = ofCohort ? model.adjustment.cohort().orElseThrow() : model.adjustment.sample();
        double[] weights =
                ofCohort ? population.orElseThrow() : model.lift.weighting().weights();
        double total = Stats.sum(weights);
        shares = Rows.compute(weights.length, j -> weights[j] / total);
    }

    Maximum<?> fit() {
        return risks.fit();
    }

    Estimate at(double value, Key key, Scale scale) {
        int tie = Arrays.binarySearch(ties, value);
        if (!fit().isDetermined(0) || (tie >= 0 && !fit().isDetermined(1 + tie))) {
            return Estimate.without(key, scale, Status.NOT_ESTIMABLE);
        }
        List<double[]> columns = new ArrayList<>(covariates);
        columns.addAll(0, terms(Rows.filled(shares.length, value)));
        Prediction prediction = risks.predict(columns, shares);
        double risk = Stats.dot(shares, prediction.risks);
        double[] effects = prediction.effects;
        double total = Stats.sum(model.lift.weighting().weights());
        Lift.Errors errors = ofCohort
                ? model.lift
                        .of(effects, leverages)
                        .plus(Rows.compute(shares.length, j -> shares[j] * (prediction.risks[j] - risk)))
                : model.lift.of(
                        Rows.compute(shares.length, s -> effects[s] + (prediction.risks[s] - risk) / total), leverages);
        return model.lift.estimate(
                key,
                scale,
                scale.low() + scale.width() * risk,
                errors.atLeast(prediction.modelVariance).times(scale.width()));
    }

    private List<double[]> terms(double[] marker) {
        return Stream.concat(
                        Stream.of(Rows.compute(marker.length, i -> model.standardized(marker[i]))),
                        MarkerModel.indicators(marker, ties).stream())
                .toList();
    }

    private static RiskModel logistic(MarkerModel model, List<double[]> terms) {
        Maximum<?> fit = model.maximum(model.logistic(terms));
        return new RiskModel() {
            @Override
            public Maximum<?> fit() {
                return fit;
            }

            @Override
            public Prediction predict(List<double[]> columns, double[] shares) {
                List<double[]> all = new ArrayList<>(columns);
                all.add(Rows.filled(shares.length, 1));
                double[] risks = Arrays.stream(Linear.predictor(all, fit.coefficients(), shares.length))
                        .map(Logistic::expit)
                        .toArray();
                double[] gradient =
                        Linear.sums(all, Rows.compute(shares.length, j -> shares[j] * risks[j] * (1 - risks[j])));
                return new Prediction(
                        risks, model.inSamplingWeights(fit.effects(gradient)), model.modelVariance(fit, gradient));
            }
        };
    }
}
