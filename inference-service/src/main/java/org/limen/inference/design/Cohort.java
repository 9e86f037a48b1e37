package org.limen.inference.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.random.Seeds;
import org.limen.core.survival.KaplanMeier;
import org.limen.core.table.Variable;

/**
 * The people behind one curve. Optional arrays are empty when their role is not used.
 *
 * @param name for messages; empty when there is only one cohort
 * @param source identifies these people among the analysis's independent sources of error
 * @param marker negated for the direction "below", so that A ≥ v serves both; NaN where not sampled
 * @param outcome scaled to [0, 1]; NaN where missing
 * @param weights the caller's; may be NaN where there is no marker
 * @param units each row's independent unit: itself, or its cluster among all the analysis's clusters
 * @param folds the caller's
 */
public record Cohort(
        String name,
        String source,
        double[] marker,
        double[] outcome,
        double[] time,
        double[] weights,
        List<Variable> covariates,
        List<Variable> strata,
        int[] units,
        int unitCount,
        boolean clustered,
        int[] folds) {
    public int rows() {
        return marker.length;
    }

    public boolean isTimeToEvent() {
        return time.length > 0;
    }

    public boolean isSampled(int row) {
        return !Double.isNaN(marker[row]);
    }

    public int[] sampledRows() {
        return Rows.where(rows(), this::isSampled);
    }

    public boolean isBinary() {
        return Arrays.stream(outcome).noneMatch(y -> y > 0 && y < 1);
    }

    public boolean isEvent(int row, double horizon) {
        return outcome[row] > 0 && (!isTimeToEvent() || time[row] <= horizon);
    }

    /** Prefixes a message with the cohort's name. */
    public String about(String message) {
        return name.isEmpty() ? message : "[" + name + "] " + message;
    }

    public Cohort pick(int[] rows) {
        if (rows.length == rows()) {
            return this;
        }
        UnaryOperator<double[]> pick = values -> values.length == 0 ? values : Rows.pick(values, rows);
        return new Cohort(
                name,
                source,
                pick.apply(marker),
                pick.apply(outcome),
                pick.apply(time),
                pick.apply(weights),
                covariates.stream().map(v -> v.pick(rows)).toList(),
                strata.stream().map(v -> v.pick(rows)).toList(),
                Rows.pick(units, rows),
                unitCount,
                clustered,
                folds.length == 0 ? folds : Rows.pick(folds, rows));
    }

    /** The caller's folds, or new ones stratified on (Δ, Y) and on being sampled. */
    public int[] assignFolds(int count, long seed) {
        if (folds.length > 0) {
            return folds;
        }
        int[] classes = Folds.outcomeStrata(outcome);
        Arrays.setAll(classes, i -> 2 * classes[i] + (isSampled(i) ? 1 : 0));
        return Folds.assign(classes, units, count, Seeds.derive(seed, "folds"));
    }

    /** The weighted mean of the observed outcomes, or the Kaplan-Meier risk; NaN if there is no weight. */
    public double crudeRisk(double[] rowWeights, double horizon) {
        double[] kept = Rows.compute(rows(), i -> Double.isNaN(outcome[i]) ? 0 : rowWeights[i]);
        if (isTimeToEvent() && Stats.sum(kept) > 0) {
            return 1 - KaplanMeier.ofEvents(time, outcome, kept).after(horizon);
        }
        return Stats.mean(Rows.compute(rows(), i -> kept[i] > 0 ? outcome[i] : 0), kept);
    }
}
