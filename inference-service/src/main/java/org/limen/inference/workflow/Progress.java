package org.limen.inference.workflow;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.limen.core.estimation.NuisanceKind;

/** Turns the planned work, and what is done of it, into a fraction that only rises. */
public final class Progress {
    /** A reference arm or an overall risk has one threshold, so it is a small part of the work. */
    private static final double BASELINE_SIZE = 0.2;
    /** A regression at every threshold, beside one that they share or a round of targeting. */
    private static final double THRESHOLDS_COST = 4;

    private final Listener listener;
    private double planned = 1;
    private double done;

    /** Hears of each step, one at a time. */
    public interface Listener {
        void reached(double fraction, String stage);
    }

    /** The size of one set of estimates. */
    public enum Size {
        CURVE,
        BASELINE,
        /** Too small, and too seldom needed, to be planned for. */
        UNPLANNED;

        private double units() {
            return this == CURVE ? 1 : this == BASELINE ? BASELINE_SIZE : 0;
        }
    }

    Progress(Listener listener) {
        this.listener = listener;
    }

    synchronized void plan(long curves, long baselines, int repeats) {
        planned = repeats * (curves * Size.CURVE.units() + baselines * Size.BASELINE.units());
    }

    /** The sink of regressions that are few and small, such as the sampling's, and not part of the plan. */
    public static void uncounted(double share) {}

    void announce(String stage) {
        advance(0, stage);
    }

    /** The work on one split: {@code regressions} lists each as often as it is fitted at a threshold. */
    public Part part(Size size, List<NuisanceKind> regressions, int endpoints) {
        return new Part(size.units()
                / (endpoints + regressions.stream().mapToDouble(Progress::cost).sum()));
    }

    private static double cost(NuisanceKind kind) {
        return switch (kind) {
            case ABOVE, SEQUENTIAL, OUTCOME_ABOVE, OBSERVATION_ABOVE -> THRESHOLDS_COST;
            default -> 1;
        };
    }

    private static String stage(NuisanceKind kind) {
        return switch (kind) {
            case ABOVE -> "probability of reaching each threshold";
            case SEQUENTIAL, OUTCOME_ABOVE, OBSERVATION_ABOVE -> "risk above each threshold";
            default -> "outcome regression";
        };
    }

    private synchronized void advance(double units, String stage) {
        done += units;
        listener.reached(Math.min(1, done / planned), stage);
    }

    /** Each method announces a step on {@code share} of the thresholds, and returns a sink for how much of it is done. */
    public final class Part {
        private final double unit;

        private Part(double unit) {
            this.unit = unit;
        }

        public DoubleConsumer fitting(NuisanceKind kind, double share) {
            return begin(stage(kind), unit * cost(kind) * share);
        }

        public DoubleConsumer targeting(double share) {
            return begin("targeting", unit * share);
        }

        private DoubleConsumer begin(String stage, double units) {
            announce(stage);
            // A retry reports its shares again.
            double[] reached = {0};
            return share -> {
                advance(units * Math.max(0, share - reached[0]), stage);
                reached[0] = Math.max(reached[0], share);
            };
        }
    }
}
