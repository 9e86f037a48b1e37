package org.limen.inference.study;

import java.util.Arrays;
import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;
import org.limen.core.survival.KaplanMeier;

/** What is known of each row's outcome. */
public sealed interface Outcome {
    /** Y scaled to [0, 1], with NaN where it is blank; for a time to an event, its {@link Ending}. */
    double[] values();

    /** The values, with a competing event as none. */
    default double[] events() {
        return values();
    }

    Outcome pick(int[] rows);

    /** The outcome as a predictor of being sampled. */
    default double[] predictor() {
        return values();
    }

    /** One outcome for each curve that is drawn. */
    default List<Outcome> endpoints() {
        return List.of(this);
    }

    default boolean isEvent(int row) {
        return values()[row] > 0;
    }

    /** Whether the outcome is blank, or censored before the horizon. */
    default boolean isUnknown(int row) {
        return Double.isNaN(values()[row]);
    }

    /** The weighted mean of the observed outcomes, or the Aalen-Johansen risk; NaN if there is no weight. */
    default double crudeRisk(double[] weights) {
        double[] kept = Rows.compute(weights.length, i -> isUnknown(i) ? 0 : weights[i]);
        return Stats.mean(Rows.compute(kept.length, i -> kept[i] > 0 ? values()[i] : 0), kept);
    }

    /** Each row's effect on {@link #crudeRisk} for a unit of weight. */
    default double[] riskEffects(double[] weights) {
        double risk = crudeRisk(weights);
        double total = Stats.sum(Rows.compute(weights.length, i -> isUnknown(i) ? 0 : weights[i]));
        return Rows.compute(weights.length, i -> isUnknown(i) ? 0 : (values()[i] - risk) / total);
    }

    /** The bounds of the outcome's own scale. */
    double low();

    double high();

    /** A value of [0, 1] on that scale. */
    default double unscale(double value) {
        return low() + (high() - low()) * value;
    }

    /** Binary if every value is an end of the range. */
    static Outcome of(double[] scaled, double low, double high) {
        return Arrays.stream(scaled).anyMatch(y -> y > 0 && y < 1)
                ? new Bounded(scaled, low, high)
                : new Binary(scaled, low, high);
    }

    /** An event, or none. */
    record Binary(double[] values, double low, double high) implements Outcome {
        @Override
        public Binary pick(int[] rows) {
            return new Binary(Rows.pick(values, rows), low, high);
        }
    }

    /** A score (Appendix I). Any value over the lower bound counts as an event. */
    record Bounded(double[] values, double low, double high) implements Outcome {
        @Override
        public Bounded pick(int[] rows) {
            return new Bounded(Rows.pick(values, rows), low, high);
        }
    }

    /**
     * Follow-up that ends in the event, in a competing one, or in censoring.
     *
     * @param horizons increasing; events and risk are counted to the last
     */
    record TimeToEvent(double[] values, double[] time, double[] horizons) implements Outcome {
        public double horizon() {
            return horizons[horizons.length - 1];
        }

        public int[] competingRows() {
            return Rows.where(values.length, i -> values[i] >= Ending.COMPETING);
        }

        @Override
        public double[] events() {
            return Rows.compute(values.length, i -> values[i] == Ending.EVENT ? 1 : 0);
        }

        @Override
        public TimeToEvent pick(int[] rows) {
            return new TimeToEvent(Rows.pick(values, rows), Rows.pick(time, rows), horizons);
        }

        @Override
        public double low() {
            return 0;
        }

        @Override
        public double high() {
            return 1;
        }

        @Override
        public double[] riskEffects(double[] weights) {
            return KaplanMeier.ofEvents(time, values, weights).riskGradient(time, values, horizon());
        }

        @Override
        public double[] predictor() {
            return time;
        }

        @Override
        public List<Outcome> endpoints() {
            return Arrays.stream(horizons)
                    .<Outcome>mapToObj(horizon -> new TimeToEvent(values, time, new double[] {horizon}))
                    .toList();
        }

        @Override
        public boolean isEvent(int row) {
            return values[row] == 1 && time[row] <= horizon();
        }

        @Override
        public boolean isUnknown(int row) {
            return values[row] == 0 && time[row] < horizon();
        }

        @Override
        public double crudeRisk(double[] weights) {
            return Stats.sum(weights) > 0
                    ? KaplanMeier.ofEvents(time, values, weights).risk(horizon())
                    : Double.NaN;
        }
    }
}
