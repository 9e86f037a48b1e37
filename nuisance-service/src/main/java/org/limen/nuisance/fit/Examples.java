package org.limen.nuisance.fit;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Levels;

/** The observations of one regression. In a pooled one, a table row appears at several levels. */
record Examples(int[] rows, int[] levels, double[] y, double[] weights) {
    /** One level's examples: the rows that pass {@code keep} and have weight. */
    static Examples at(int level, double[] weights, IntPredicate keep, IntToDoubleFunction y) {
        int[] rows = Rows.where(weights.length, i -> weights[i] > 0 && keep.test(i));
        int[] levels = new int[rows.length];
        Arrays.fill(levels, level);
        return new Examples(
                rows, levels, Rows.compute(rows.length, e -> y.applyAsDouble(rows[e])), Rows.pick(weights, rows));
    }

    /** Joins the levels that have anything to learn. */
    static Examples stack(List<Examples> parts, Levels levels) {
        List<Examples> kept = parts.stream()
                .filter(part -> part.size() > 0 && !levels.isKnown(part.levels[0]))
                .toList();
        int size = kept.stream().mapToInt(Examples::size).sum();
        Examples all = new Examples(new int[size], new int[size], new double[size], new double[size]);
        int at = 0;
        for (Examples part : kept) {
            System.arraycopy(part.rows, 0, all.rows, at, part.size());
            System.arraycopy(part.levels, 0, all.levels, at, part.size());
            System.arraycopy(part.y, 0, all.y, at, part.size());
            System.arraycopy(part.weights, 0, all.weights, at, part.size());
            at += part.size();
        }
        return all;
    }

    int size() {
        return rows.length;
    }

    /** The weighted mean outcome; 0 with no examples. */
    double mean() {
        return size() == 0 ? 0 : Math.min(1, Stats.mean(y, weights));
    }

    Examples filter(IntPredicate keep) {
        int[] kept = Rows.where(size(), keep);
        return new Examples(
                Rows.pick(rows, kept), Rows.pick(levels, kept), Rows.pick(y, kept), Rows.pick(weights, kept));
    }

    /** About {@code most} examples. The rarer side of the mean keeps up to half the places; weights make up for it. */
    Examples thinned(int most, long seed) {
        if (size() <= most) {
            return this;
        }
        double mean = mean();
        int high = Rows.where(size(), e -> y[e] > mean).length;
        int rare = Math.min(high, size() - high);
        double rareRate = Math.min(1, most / 2.0 / Math.max(1, rare));
        double commonRate = (most - rareRate * rare) / (size() - rare);
        DoubleUnaryOperator rate = value -> (value > mean) == (high == rare) ? rareRate : commonRate;
        SplittableRandom random = new SplittableRandom(seed);
        Examples kept = filter(e -> random.nextDouble() < rate.applyAsDouble(y[e]));
        Arrays.setAll(kept.weights, e -> kept.weights[e] / rate.applyAsDouble(kept.y[e]));
        return kept;
    }
}
