package org.limen.inference.stats;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Seeds;
import org.limen.core.work.Cancellation;

/**
 * An estimate's error as a sum of independent contributions, D_i / n for a row or their sum for a cluster.
 * Contributions are filed under their source; different sources are independent.
 */
public record Influence(SortedMap<String, double[]> sources) {
    public static final Influence NONE = new Influence(Collections.emptySortedMap());

    private static final int BLOCK = 2048;
    public static final int THINNED = 4096;

    /** Sums D / n into {@code size} independent units; {@code units} gives each row's. */
    public static Influence of(String source, double[] influence, int[] units, int size) {
        double[] contributions = new double[size];
        for (int i = 0; i < influence.length; i++) {
            contributions[units[i]] += influence[i] / influence.length;
        }
        return new Influence(new TreeMap<>(Map.of(source, contributions)));
    }

    /** The spread of repeated splits' estimates: it adds their variance to the estimate's. */
    public static Influence ofSplits(String source, double[] estimates) {
        double mean = Stats.sum(estimates) / estimates.length;
        return new Influence(new TreeMap<>(Map.of(
                "splits of " + source,
                Rows.compute(estimates.length, r -> (estimates[r] - mean) / Math.sqrt(estimates.length)))));
    }

    public Influence times(double factor) {
        return NONE.plus(factor, this);
    }

    public Influence plus(double factor, Influence other) {
        SortedMap<String, double[]> sum = new TreeMap<>(sources);
        other.sources.forEach((source, values) -> {
            double[] own = sources.get(source);
            double[] added = own == null ? new double[values.length] : own.clone();
            Stats.addScaled(added, factor, values);
            sum.put(source, added);
        });
        return new Influence(sum);
    }

    /**
     * Adds the contributions, with random signs, into a few thousand. With one seed, that keeps the correlations of
     * several errors to about 0.015, in memory that does not grow with the rows.
     */
    Influence thinned(long seed) {
        SortedMap<String, double[]> few = new TreeMap<>();
        sources.forEach((source, values) -> {
            SplittableRandom random = new SplittableRandom(Seeds.derive(seed, "thinned"));
            double[] sums = new double[Math.min(THINNED, values.length)];
            for (int i = 0; i < values.length; i++) {
                int draw = values.length > THINNED ? random.nextInt(2 * THINNED) : i;
                sums[draw % THINNED] += draw < THINNED ? values[i] : -values[i];
            }
            few.put(source, sums);
        });
        return new Influence(few);
    }

    /** The mean of D. */
    public double mean() {
        return sources.values().stream().mapToDouble(Stats::sum).sum();
    }

    public double standardError() {
        return Math.sqrt(sources.values().stream()
                .mapToDouble(values -> Stats.dot(values, values))
                .sum());
    }

    /** Satterthwaite's 2 (Σc²)² / Σc⁴ for the variance: about twice the number of events that it rests on. */
    double degrees() {
        double scale = standardError();
        double fourth = 0;
        for (double[] contributions : sources.values()) {
            for (double contribution : contributions) {
                double square = contribution / scale * (contribution / scale);
                fourth += square * square;
            }
        }
        return 2 / fourth;
    }

    /** For each source, every member's contributions; zeros where a member lacks that source. */
    static List<double[][]> bySource(List<Influence> family) {
        SortedMap<String, Integer> lengths = new TreeMap<>();
        family.forEach(member -> member.sources.forEach((source, values) -> lengths.put(source, values.length)));
        return lengths.entrySet().stream()
                .map(source -> {
                    double[] zeros = new double[source.getValue()];
                    return family.stream()
                            .map(member -> member.sources.getOrDefault(source.getKey(), zeros))
                            .toArray(double[][]::new);
                })
                .toList();
    }

    public static double[][] covariance(List<Influence> family, Cancellation cancellation) {
        int count = family.size();
        double[][] covariance = new double[count][count];
        for (double[][] vectors : bySource(family)) {
            for (int from = 0; from < vectors[0].length; from += BLOCK) {
                cancellation.check();
                int to = Math.min(vectors[0].length, from + BLOCK);
                for (int j = 0; j < count; j++) {
                    Stats.addDots(vectors[j], vectors, j + 1, from, to, covariance[j]);
                }
            }
        }
        for (int j = 0; j < count; j++) {
            for (int k = 0; k < j; k++) {
                covariance[k][j] = covariance[j][k];
            }
        }
        return covariance;
    }
}
