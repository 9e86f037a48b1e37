package org.limen.core.survival;

import java.util.Arrays;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * The weighted product-limit curve of any {@link Ending} but censoring, with Aalen and Johansen's share of each kind. At a
 * tied time, events come before censorings.
 */
public final class KaplanMeier {
    private final double[] times;
    private final double[] atRisk;
    private final double[] ended;
    private final double[] survival;
    /** The part of {@code ended} that is of the one kind. */
    private final double[] ofKind;

    private final double[] incidence;
    private final double[] hazard;
    private final int kind;

    private KaplanMeier(double[] time, double[] event, double[] weights, int kind) {
        this.kind = kind;
        boolean ofCensoring = kind == Ending.CENSORED;
        times = Stats.distinct(Rows.pick(
                time, Rows.where(time.length, i -> weights[i] > 0 && (event[i] != Ending.CENSORED) != ofCensoring)));
        ended = new double[times.length];
        ofKind = new double[times.length];
        atRisk = new double[times.length];
        for (int i = 0; i < time.length; i++) {
            int passed = Stats.firstAtLeast(times, time[i]);
            if (passed < times.length && times[passed] == time[i]) {
                boolean ends = (event[i] != Ending.CENSORED) != ofCensoring;
                ended[passed] += ends ? weights[i] : 0;
                ofKind[passed] += event[i] == kind ? weights[i] : 0;
                passed += ends || !ofCensoring ? 1 : 0;
            }
            if (passed > 0) {
                atRisk[passed - 1] += weights[i];
            }
        }
        for (int k = times.length - 2; k >= 0; k--) {
            atRisk[k] += atRisk[k + 1];
        }
        survival = new double[times.length + 1];
        incidence = new double[times.length + 1];
        hazard = new double[times.length + 1];
        survival[0] = 1;
        boolean alone = Arrays.equals(ended, ofKind);
        for (int k = 0; k < times.length; k++) {
            survival[k + 1] = survival[k] * Math.max(0, 1 - ended[k] / atRisk[k]);
            hazard[k + 1] = hazard[k] + ofKind[k] / atRisk[k];
            incidence[k + 1] = alone ? 1 - survival[k + 1] : incidence[k] + survival[k] * ofKind[k] / atRisk[k];
        }
    }

    public static KaplanMeier ofEvents(double[] time, double[] event, double[] weights) {
        return new KaplanMeier(time, event, weights, Ending.EVENT);
    }

    public static KaplanMeier of(int kind, double[] time, double[] event, double[] weights) {
        return new KaplanMeier(time, event, weights, kind);
    }

    public static KaplanMeier ofCensoring(double[] time, double[] event, double[] weights) {
        return new KaplanMeier(time, event, weights, Ending.CENSORED);
    }

    /** S(t). */
    public double after(double time) {
        return survival[stepsThrough(time)];
    }

    /** F(t): the cumulative incidence of the one kind, which is 1 − S(t) if there is no other. */
    public double risk(double time) {
        return incidence[stepsThrough(time)];
    }

    /** Nelson and Aalen's cumulative hazard of the one kind. */
    public double cumulativeHazard(double time) {
        return hazard[stepsThrough(time)];
    }

    /** F(t−). */
    double riskBefore(double time) {
        return incidence[Stats.firstAtLeast(times, time)];
    }

    /** S(t−). */
    public double before(double time) {
        return survival[Stats.firstAtLeast(times, time)];
    }

    /**
     * For a curve of events, each row's effect on F(τ) for a unit of weight:
     * Σ_t S(t−) / Y(t) × [(dN₁ − Y dΛ₁) − R(t) (dN − Y dΛ)], where R(t) is the risk that is left to a survivor of t.
     * With unit weights and one kind of event, its squares add up to Greenwood's variance.
     */
    public double[] riskGradient(double[] time, double[] event, double horizon) {
        int steps = stepsThrough(horizon);
        double[] left = new double[steps];
        for (int k = steps - 1; k > 0; k--) {
            left[k - 1] = (ofKind[k] + (atRisk[k] - ended[k]) * left[k]) / atRisk[k];
        }
        double[] expected = new double[steps + 1];
        for (int k = 0; k < steps; k++) {
            expected[k + 1] = expected[k] + survival[k] / atRisk[k] * (ofKind[k] - left[k] * ended[k]) / atRisk[k];
        }
        return Rows.compute(time.length, i -> {
            int k = Math.min(steps, stepsThrough(time[i])) - 1;
            boolean counted = event[i] != Ending.CENSORED && k >= 0 && times[k] == time[i];
            return (counted ? survival[k] / atRisk[k] * ((event[i] == kind ? 1 : 0) - left[k]) : 0) - expected[k + 1];
        });
    }

    private int stepsThrough(double time) {
        return Stats.firstAtLeast(times, Math.nextUp(time));
    }
}
