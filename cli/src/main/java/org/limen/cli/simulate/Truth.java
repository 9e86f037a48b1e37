package org.limen.cli.simulate;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Frame;

/** A design's true values, by Monte Carlo over the full data. */
public final class Truth {
    private static final int DRAWS = 2_000_000;
    /** A threshold that few reach takes many tries for each draw, so it gets fewer draws, down to a twentieth. */
    private static final long MOST_TRIES = 500L * DRAWS;

    private Truth() {}

    /** Ψ_v: draws W, then A given W until it reaches v. The horizon is 1 unless the design has times. */
    public static double risk(Model model, double threshold, double horizon) {
        return risk(model, threshold, Double.POSITIVE_INFINITY, horizon);
    }

    /** The same for a marker from {@code threshold} to just under {@code end}. */
    static double risk(Model model, double threshold, double end, double horizon) {
        SplittableRandom random = new SplittableRandom(0);

        double sum = 0;
        long tries = 0;
        int draws = 0;
        for (; draws < DRAWS && (tries < MOST_TRIES / 5 || draws < DRAWS / 20); draws++) {
            double[] w = model.baseline().draw(random);
            double a = model.marker().draw(w, random, random);
            while (a < threshold || a >= end) {
                if (++tries == MOST_TRIES) {
                    throw InvalidInput.field(
                            InvalidInput.Reason.OUT_OF_RANGE,
                            "options.thresholds",
                            "this design all but never reaches " + Text.number(threshold));
                }
                a = model.marker().draw(w, random, random);
            }
            sum += byHorizon(model, a, w, horizon, random);
        }
        return sum / draws;
    }

    /** r(v): the risk with everyone's marker at one value. Every value gets the same draws, so the curve is smooth. */
    static double riskAt(Model model, double value, double horizon) {
        SplittableRandom random = new SplittableRandom(0);
        return IntStream.range(0, DRAWS / 4)
                .mapToDouble(draw -> byHorizon(model, value, model.baseline().draw(random), horizon, random))
                .average()
                .orElseThrow();
    }

    /** The hazard or odds ratio per unit; NaN unless it is the same for everyone, at every value. */
    static double ratio(Model model) {
        SplittableRandom random = new SplittableRandom(0);
        DoubleUnaryOperator link =
                model.extras().censoringRate() == null ? Logistic::logit : risk -> Math.log(-Math.log1p(-risk));
        DoubleSummaryStatistics slopes = IntStream.range(0, 1000)
                .mapToDouble(draw -> {
                    double[] w = model.baseline().draw(random);
                    double a = model.marker().draw(w, random, random);
                    DoubleUnaryOperator at =
                            value -> link.applyAsDouble(model.risk().of(value, w, new SplittableRandom(draw)));
                    return at.applyAsDouble(a + 1) - at.applyAsDouble(a);
                })
                .summaryStatistics();
        return slopes.getMax() - slopes.getMin() < 1e-6 ? Math.exp(slopes.getAverage()) : Double.NaN;
    }

    /** The marker's mean in everyone, in those seen to be cases by the horizon, and in the rest. */
    static double[] markerMeans(Model model, double horizon) {
        Model.Extras own = model.extras();
        Frame all = new Frame(Simulator.draw(
                model.with(new Model.Extras(
                        (a, w) -> 1,
                        Model.Sampler.caseCohort(1),
                        1,
                        own.censoringRate(),
                        null,
                        own.records() == Model.Records.COMPETING ? own.records() : Model.Records.TIDY)),
                DRAWS,
                0));
        double[] marker = all.get("A", "").values();
        double[] y = all.get("Y", "").values();
        double[] time = own.censoringRate() == null
                ? new double[DRAWS]
                : all.get("time", "").values();
        double[] cases = Rows.compute(DRAWS, i -> y[i] > 0 && time[i] <= horizon ? 1 : 0);
        return new double[] {
            Stats.sum(marker) / DRAWS,
            Stats.mean(marker, cases),
            Stats.mean(marker, Rows.compute(DRAWS, i -> 1 - cases[i]))
        };
    }

    /** One person's risk, or mean score. */
    private static double byHorizon(Model model, double a, double[] w, double horizon, SplittableRandom random) {
        double risk = model.risk().of(a, w, random);
        if (model.extras().records() == Model.Records.COMPETING) {
            double onset = Simulator.onset(risk, random);
            return onset <= horizon ? Math.exp(-onset * Simulator.competingRate(a, w)) : 0;
        }
        return (1 - Math.pow(1 - risk, Math.pow(horizon, Simulator.WEIBULL_SHAPE)))
                * (model.extras().records() == Model.Records.SEVERITY ? (Simulator.WORST_SCORE + 1) / 2.0 : 1);
    }

    /** NaN if the design has no placebo arm. {@code added} goes on the first covariate. */
    static double placeboRisk(Model model, double added) {
        Model.Chance risk = model.extras().placeboRisk();
        SplittableRandom random = new SplittableRandom(0);
        return risk == null
                ? Double.NaN
                : IntStream.range(0, DRAWS)
                        .mapToDouble(draw -> {
                            double[] w = model.baseline().draw(random);
                            w[0] += added;
                            return risk.of(0, w);
                        })
                        .average()
                        .orElseThrow();
    }

    /** The mean risk of people who are drawn from the design, each as their marker and then their covariates. {@code change} may alter them in place, and those whom it rejects count as 0. */
    static double riskOf(Model model, double horizon, Predicate<double[]> change) {
        SplittableRandom random = new SplittableRandom(0);
        return IntStream.range(0, DRAWS)
                .mapToDouble(draw -> {
                    double[] w = model.baseline().draw(random);
                    double[] person =
                            Doubles.concat(new double[] {model.marker().draw(w, random, random)}, w);
                    return change.test(person)
                            ? byHorizon(model, person[0], Arrays.copyOfRange(person, 1, person.length), horizon, random)
                            : 0;
                })
                .average()
                .orElseThrow();
    }
}
