package org.limen.inference.estimand.riskat;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.CoxLikelihood;
import org.limen.core.regression.Linear;
import org.limen.core.regression.Maximum;
import org.limen.inference.estimand.model.MarkerModel;

/**
 * The risk by the horizon under Cox's model, with Breslow's ties and baseline: 1 − exp(−Λ e).
 *
 * <p>A competing event gets a model of its own. Follow-up is then cut into periods, in each of which the event takes its share
 * h₁ / (h₁ + h₂) of those who end: F = Σ_k S_{k−1} h₁ / (h₁ + h₂) (1 − exp(−h₁ − h₂)).
 */
final class CoxRisks implements Marginalised.RiskModel {

    /** The error of taking the two hazards as proportional within each falls with the square of this. */
    private static final int PERIODS = 20;

    private final MarkerModel model;
    private final int periods;
    private final Cause event;
    private final Cause competing;

    /**
     * One cause's model.
     *
     * @param period of each time at which it has an event
     * @param hazards the baseline's in each period
     */
    private record Cause(Maximum<CoxLikelihood.Fitted> fit, int[] period, double[] hazards) {

        static Cause of(MarkerModel model, CoxLikelihood likelihood, double[] ends) {
            Maximum<CoxLikelihood.Fitted> fit = model.maximum(likelihood);
            int[] period = Arrays.stream(likelihood.sets().times())
                    .mapToInt(time -> Stats.firstAtLeast(ends, time))
                    .toArray();
            double[] baseline = fit.point().baseline();
            double[] hazards = new double[ends.length];
            IntStream.range(0, period.length).forEach(t -> hazards[period[t]] += baseline[t]);
            return new Cause(fit, period, hazards);
        }

        double[] relative(List<double[]> columns, int rows) {
            return Arrays.stream(Linear.predictor(columns, fit.coefficients(), rows))
                    .map(log -> Math.exp(Math.min(100, log)))
                    .toArray();
        }
    }

    /** The derivatives of the mean risk in one cause's baseline hazards, and in each person's log relative hazard. */
    private record Slopes(Cause cause, double[] byPeriod, double[] byPerson) {

        Slopes(Cause cause, int people) {
            this(cause, new double[cause.hazards.length], new double[people]);
        }

        void add(int period, int person, double slope) {
            byPeriod[period] += slope;
            byPerson[person] += slope * cause.hazards[period];
        }

        double[] byTime() {
            return Rows.pick(byPeriod, cause.period);
        }

        /** In the coefficients, with the baseline following them. */
        double[] gradient(List<double[]> columns) {
            double[] gradient = cause.fit.point().baselineGradient(byTime());
            Stats.addScaled(gradient, 1, Linear.sums(columns.subList(0, gradient.length), byPerson));
            return gradient;
        }

        double[] effects(List<double[]> columns) {
            double[] effects = cause.fit.point().baselineEffects(byTime());
            Stats.addScaled(effects, 1, cause.fit.effects(gradient(columns)));
            return effects;
        }
    }

    CoxRisks(MarkerModel model, List<double[]> terms) {
        this.model = model;
        List<double[]> columns = model.columns(terms);
        CoxLikelihood own = model.cox(columns, false, CoxLikelihood.Ties.BRESLOW);
        CoxLikelihood other = model.cox(columns, true, CoxLikelihood.Ties.BRESLOW);
        int others = Arrays.stream(other.sets().events())
                .mapToInt(tied -> tied.length)
                .sum();
        double[] times =
                Stats.distinct(Doubles.concat(own.sets().times(), other.sets().times()));
        int count = Math.min(times.length, others == 0 ? 1 : PERIODS);
        double[] ends = Rows.compute(count, k -> times[(int) ((k + 1L) * times.length / count) - 1]);
        periods = count;
        event = Cause.of(model, own, ends);
        // So few competing events cannot fix coefficients, and change the risk little.
        competing = Cause.of(
                model,
                others < Enough.FOR_A_VARIANCE * columns.size()
                        ? model.cox(List.of(), true, CoxLikelihood.Ties.BRESLOW)
                        : other,
                ends);
    }

    @Override
    public Maximum<?> fit() {
        return event.fit;
    }

    @Override
    public Marginalised.Prediction predict(List<double[]> columns, double[] shares) {
        int people = shares.length;
        double[] first = event.relative(columns, people);
        double[] second = competing.relative(columns, people);
        Slopes ofEvent = new Slopes(event, people);
        Slopes ofCompeting = new Slopes(competing, people);
        double[] risks = new double[people];
        double[] reaching = Rows.filled(periods + 1, 1);
        double[] ending = new double[periods];
        for (int j = 0; j < people; j++) {
            for (int k = 0; k < periods; k++) {
                ending[k] = -Math.expm1(-event.hazards[k] * first[j] - competing.hazards[k] * second[j]);
                reaching[k + 1] = reaching[k] * (1 - ending[k]);
            }
            // The risk that is left to someone who outlasts period k.
            double later = 0;
            for (int k = periods - 1; k >= 0; k--) {
                double own = event.hazards[k] * first[j];
                double both = own + competing.hazards[k] * second[j];
                double share = both > 0 ? own / both : 0;
                double perHazard = both > 0 ? ending[k] / both : 1;
                double common = share * (1 - ending[k] - perHazard) - (1 - ending[k]) * later;
                ofEvent.add(k, j, shares[j] * reaching[k] * first[j] * (common + perHazard));
                ofCompeting.add(k, j, shares[j] * reaching[k] * second[j] * common);
                later = share * ending[k] + (1 - ending[k]) * later;
            }
            risks[j] = later;
        }
        double[] effects = ofEvent.effects(columns);
        Stats.addScaled(effects, 1, ofCompeting.effects(columns));
        return new Marginalised.Prediction(
                risks,
                effects,
                model.modelVariance(event.fit, ofEvent.gradient(columns))
                        + Math.pow(Stats.sum(ofEvent.byPerson), 2) / model.cases().length);
    }
}
