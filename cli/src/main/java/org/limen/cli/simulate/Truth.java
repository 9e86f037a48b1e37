package org.limen.cli.simulate;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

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
        double power = Math.pow(horizon, Simulator.WEIBULL_SHAPE);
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
            double risk = model.risk().of(a, w, random);
            if (model.extras().records() == Model.Records.COMPETING) {
                double onset = Simulator.onset(risk, random);
                sum += onset <= horizon ? Math.exp(-onset * Simulator.competingRate(a, w)) : 0;
            } else {
                sum += 1 - Math.pow(1 - risk, power);
            }
        }
        return sum
                / draws
                * (model.extras().records() == Model.Records.SEVERITY ? (Simulator.WORST_SCORE + 1) / 2.0 : 1);
    }

    /** NaN if the design has no placebo arm. */
    static double placeboRisk(Model model) {
        Model.Chance risk = model.extras().placeboRisk();
        SplittableRandom random = new SplittableRandom(0);
        return risk == null
                ? Double.NaN
                : IntStream.range(0, DRAWS)
                        .mapToDouble(draw -> risk.of(0, model.baseline().draw(random)))
                        .average()
                        .orElseThrow();
    }
}
