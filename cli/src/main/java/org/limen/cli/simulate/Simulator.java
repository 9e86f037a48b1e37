package org.limen.cli.simulate;

import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.limen.cli.output.Sheet;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;

/** Draws data sets from a design. */
public final class Simulator {
    static final double WEIBULL_SHAPE = 1.5;
    /** Follow-up ends here, past the usual horizon of 1. */
    private static final double STUDY_END = 1.25;

    private Simulator() {}

    /** The covariates, {@code A} and {@code Y}, and where the design has them, {@code time}, {@code cluster} and {@code trt}. */
    public static List<Variable> draw(Model model, int rows, long seed) {
        Model.Extras extras = model.extras();
        Map<String, double[]> columns = new LinkedHashMap<>();
        Function<String, double[]> column = name -> columns.computeIfAbsent(name, unused -> new double[rows]);
        SplittableRandom random = new SplittableRandom(Seeds.derive(seed, "data"));
        for (int i = 0; i < rows; i++) {
            int cluster = i / extras.clusterSize();
            SplittableRandom shared =
                    extras.clusterSize() == 1 ? random : new SplittableRandom(Seeds.derive(seed, "cluster", cluster));
            double[] w = model.baseline().draw(random);
            double a = model.marker().draw(w, random, shared);
            double risk = model.risk().of(a, w, shared);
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
            if (extras.censoringRate() != null) {
                double onset = Math.pow(random.nextExponential() / -Math.log1p(-risk), 1 / WEIBULL_SHAPE);
                double exit = Math.min(
                        STUDY_END,
                        random.nextExponential() / extras.censoringRate().of(a, w));
                column.apply("time")[i] = Math.min(onset, exit);
                event = onset <= exit;
            }
            column.apply("A")[i] =
                    !placebo && (event || random.nextDouble() < extras.controlsSampled()) ? a : Double.NaN;
            column.apply("Y")[i] = random.nextDouble() < extras.observed().of(a, w) ? event ? 1 : 0 : Double.NaN;
        }
        return columns.entrySet().stream()
                .map(entry -> Variable.numeric(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** A view of the columns, so that a million rows are not boxed at once. */
    public static Sheet sheet(List<Variable> columns) {
        return new Sheet(columns.stream().map(Variable::name).toList(), new AbstractList<>() {
            @Override
            public List<Object> get(int row) {
                return columns.stream()
                        .<Object>map(column -> column.values()[row])
                        .toList();
            }

            @Override
            public int size() {
                return columns.get(0).values().length;
            }
        });
    }
}
