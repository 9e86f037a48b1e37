package org.limen.core.survival;

import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** The weighted product-limit curve. At a tied time, events come before censorings. */
public final class KaplanMeier {
    private final double[] times;
    private final double[] atRisk;
    private final double[] ended;
    private final double[] survival;

    private KaplanMeier(double[] time, double[] event, double[] weights, boolean ofCensoring) {
        times = Stats.distinct(Rows.pick(
                time, Rows.where(time.length, i -> weights[i] > 0 && (event[i] == 1) != ofCensoring)));
        ended = new double[times.length];
        atRisk = new double[times.length];
        for (int i = 0; i < time.length; i++) {
            int passed = Stats.firstAtLeast(times, time[i]);
            if (passed < times.length && times[passed] == time[i]) {
                boolean ends = (event[i] == 1) != ofCensoring;
                ended[passed] += ends ? weights[i] : 0;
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
        survival[0] = 1;
        for (int k = 0; k < times.length; k++) {
            survival[k + 1] = survival[k] * Math.max(0, 1 - ended[k] / atRisk[k]);
        }
    }

    public static KaplanMeier ofEvents(double[] time, double[] event, double[] weights) {
        return new KaplanMeier(time, event, weights, false);
    }

    public static KaplanMeier ofCensoring(double[] time, double[] event, double[] weights) {
        return new KaplanMeier(time, event, weights, true);
    }

    /** S(t). */
    public double after(double time) {
        return survival[stepsThrough(time)];
    }

    /** S(t−). */
    public double before(double time) {
        return survival[Stats.firstAtLeast(times, time)];
    }

    /**
     * For a curve of events, each row's effect on 1 − S(τ) for a unit of weight: S(τ) Σ_t (dN − Y dΛ) / (Y(t) − d(t)).
     * With unit weights its squares add up to Greenwood's variance.
     */
    public double[] riskGradient(double[] time, double[] event, double horizon) {
        int steps = stepsThrough(horizon);
        double[] jump = Rows.compute(steps, k -> atRisk[k] > ended[k] ? survival[steps] / (atRisk[k] - ended[k]) : 0);
        double[] expected = new double[steps + 1];
        for (int k = 0; k < steps; k++) {
            expected[k + 1] = expected[k] + jump[k] * ended[k] / atRisk[k];
        }
        return Rows.compute(time.length, i -> {
            int passed = Math.min(steps, stepsThrough(time[i]));
            boolean counted = event[i] == 1 && passed > 0 && times[passed - 1] == time[i];
            return (counted ? jump[passed - 1] : 0) - expected[passed];
        });
    }

    private int stepsThrough(double time) {
        return Stats.firstAtLeast(times, Math.nextUp(time));
    }
}
