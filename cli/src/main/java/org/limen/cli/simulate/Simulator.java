package org.limen.cli.simulate;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;
import org.limen.report.table.Sheet;

/** Draws data sets from a design. */
public final class Simulator {
    static final double WEIBULL_SHAPE = 1.5;
    static final int WORST_SCORE = 10;
    static final int MARKERS = 8;
    /** Follow-up ends here, past the usual horizon of 1. */
    static final double STUDY_END = 1.25;

    private static final double LOST_SHARE = 0.3;

    private Simulator() {}

    /** The covariates, {@code A} and {@code Y}, and where the design has them, {@code time}, {@code competing}, {@code cluster}, {@code trt} and {@code weight}. */
    public static List<Variable> draw(Model model, int rows, long seed) {
        Model.Extras extras = model.extras();
        Map<String, double[]> columns = new LinkedHashMap<>();
        Function<String, double[]> column = name -> columns.computeIfAbsent(name, unused -> new double[rows]);
        SplittableRandom random = new SplittableRandom(Seeds.derive(seed, "data"));
        double[] markers = new double[rows];
        int[] keys = new int[rows];
        for (int i = 0; i < rows; i++) {
            int cluster = i / extras.clusterSize();
            SplittableRandom shared =
                    extras.clusterSize() == 1 ? random : new SplittableRandom(Seeds.derive(seed, "cluster", cluster));
            double[] w = model.baseline().draw(random);
            double a = model.marker().draw(w, random, shared);
            double risk = model.risk().of(a, w, shared);
            markers[i] = a;
            keys[i] = extras.sampled() instanceof Model.Matched matched
                    ? matched.key().applyAsInt(w)
                    : 0;
            for (int j = 0; j < w.length; j++) {
                column.apply(model.covariates().get(j))[i] = w[j];
            }
            if (extras.clusterSize() > 1) {
                column.apply("cluster")[i] = cluster + 1;
            }
            boolean placebo = extras.placeboRisk() != null && random.nextBoolean();
            if (extras.placeboRisk() != null) {
                column.apply("trt")[i] = placebo ? 0 : 1;
                risk = placebo ? extras.placeboRisk().of(a, w) : risk;
            }
            boolean event = random.nextDouble() < risk;
            double time = 1;
            if (extras.censoringRate() != null) {
                double onset = onset(risk, random);
                double exit = Math.min(
                        STUDY_END,
                        random.nextExponential() / extras.censoringRate().of(a, w));
                if (extras.records() == Model.Records.COMPETING) {
                    double other = random.nextExponential() / competingRate(a, w);
                    column.apply("competing")[i] = other < Math.min(onset, exit) ? 1 : 0;
                    exit = Math.min(exit, other);
                }
                time = Math.min(onset, exit);
                column.apply("time")[i] = time;
                event = onset <= exit;
            }
            Model.Records records = extras.records();
            double y = !event ? 0 : records == Model.Records.SEVERITY ? 1 + random.nextInt(WORST_SCORE) : 1;
            double probability = extras.sampled().of(y, time, w);
            boolean sampled = !placebo && ((event && probability >= 1) || random.nextDouble() < probability);
            boolean observed = random.nextDouble() < extras.observed().of(a, w);
            boolean lost = records == Model.Records.UNSAMPLED_DROPOUTS
                    ? !observed
                    : records == Model.Records.LOST_ASSAYS && event && random.nextDouble() < LOST_SHARE;
            column.apply("A")[i] = sampled && !lost ? a : Double.NaN;
            for (int m = 2; records == Model.Records.MANY_MARKERS && m <= MARKERS; m++) {
                column.apply("A" + m)[i] = column.apply("A")[i] + 0.2 * (m - 1) * random.nextGaussian();
            }
            column.apply("Y")[i] = observed ? y : Double.NaN;
            if (records.hasWeights()) {
                column.apply("weight")[i] = 1 / probability;
            }
            if (records == Model.Records.PHASE_TWO_COVARIATE
                    ? !sampled
                    : records == Model.Records.BLANK_COVARIATE && random.nextBoolean()) {
                column.apply(model.covariates().get(0))[i] = Double.NaN;
            }
        }
        if (extras.sampled() instanceof Model.Matched matched) {
            double[] y = column.apply("Y");
            // Rows come in random order, so the first controls of a stratum are a random sample of it.
            for (int[] stratum : Rows.byCode(keys)) {
                long cases = Arrays.stream(stratum).filter(i -> y[i] > 0).count();
                Arrays.stream(stratum)
                        .filter(i -> y[i] == 0)
                        .limit(cases * matched.controls())
                        .forEach(i -> column.apply("A")[i] = markers[i]);
            }
        }
        String site = extras.records() == Model.Records.SITES
                ? model.covariates().get(model.covariates().size() - 1)
                : "";
        return columns.entrySet().stream()
                .map(entry -> entry.getKey().equals(site)
                        ? named(site, entry.getValue())
                        : Variable.numeric(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static Variable named(String name, double[] codes) {
        int last = (int) Arrays.stream(codes).max().orElseThrow();
        return new Variable(
                name,
                codes,
                IntStream.rangeClosed(0, last).mapToObj(k -> "S" + (k + 1)).toList());
    }

    /** The time of an event that has this risk by time 1. */
    static double onset(double risk, RandomGenerator random) {
        return Math.pow(random.nextExponential() / -Math.log1p(-risk), 1 / WEIBULL_SHAPE);
    }

    static double competingRate(double a, double[] w) {
        return Math.exp(-0.9 + 0.3 * a + 0.5 * w[0]);
    }

    /** A view of the columns, so that a million rows are not boxed at once. */
    public static Sheet sheet(List<Variable> columns) {
        return new Sheet(columns.stream().map(Variable::name).toList(), new AbstractList<>() {
            @Override
            public List<Object> get(int row) {
                return columns.stream()
                        .<Object>map(column -> column.labels() == null ? column.values()[row] : column.text(row))
                        .toList();
            }

            @Override
            public int size() {
                return columns.get(0).values().length;
            }
        });
    }
}
