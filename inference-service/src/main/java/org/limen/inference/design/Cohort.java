package org.limen.inference.design;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.limen.core.message.Remark;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Folds;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;

/**
 * The people behind one curve.
 *
 * @param name for messages; empty when there is only one cohort
 * @param marker {@linkplain Side#orient oriented}, and NaN where it is blank
 * @param folds the caller's
 */
public record Cohort(
        String name, double[] marker, Outcome outcome, List<Variable> covariates, Units units, Optional<int[]> folds) {
    public int rows() {
        return marker.length;
    }

    public boolean isSampled(int row) {
        return !Double.isNaN(marker[row]);
    }

    public int[] sampledRows() {
        return Rows.where(rows(), this::isSampled);
    }

    /** Prefixes a message with the cohort's name. */
    public String about(String message) {
        return name.isEmpty() ? message : "[" + name + "] " + message;
    }

    public Remark remark(String code, String message) {
        return new Remark(code, about(message));
    }

    public Cohort pick(int[] rows) {
        if (rows.length == rows()) {
            return this;
        }
        return new Cohort(
                name,
                Rows.pick(marker, rows),
                outcome.pick(rows),
                covariates.stream().map(v -> v.pick(rows)).toList(),
                units.pick(rows),
                folds.map(given -> Rows.pick(given, rows)));
    }

    /** The caller's folds, or new ones stratified on (Δ, Y) and on being sampled. */
    public int[] assignFolds(int count, long seed) {
        return folds.orElseGet(() -> {
            int[] classes = Folds.outcomeStrata(outcome.values());
            Arrays.setAll(classes, i -> 2 * classes[i] + (isSampled(i) ? 1 : 0));
            return Folds.assign(classes, units.ids(), count, Seeds.derive(seed, "folds"));
        });
    }
}
