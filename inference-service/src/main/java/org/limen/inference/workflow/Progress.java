package org.limen.inference.workflow;

import java.util.function.DoubleConsumer;

/** Turns the planned work, and what is done of it, into a fraction that only rises. */
public final class Progress {
    /** A reference arm or an overall risk is one estimate, so it is a small part of the work. */
    private static final double BASELINE_SIZE = 0.2;

    private final Listener listener;
    private double planned = 1;
    private double done;

    /** Hears of each step, one at a time. */
    public interface Listener {
        void reached(double fraction, String stage);
    }

    /** The size of one set of estimates. */
    public enum Size {
        COHORT,
        BASELINE,
        /** Too small, and too seldom needed, to be planned for. */
        UNPLANNED;

        private double units() {
            return this == COHORT ? 1 : this == BASELINE ? BASELINE_SIZE : 0;
        }
    }

    Progress(Listener listener) {
        this.listener = listener;
    }

    synchronized void plan(long cohorts, long baselines, int repeats) {
        planned = repeats * (cohorts * Size.COHORT.units() + baselines * Size.BASELINE.units());
    }

    /** The sink of regressions that are few and small, such as the sampling's, and not part of the plan. */
    public static void uncounted(double share) {}

    void announce(String stage) {
        advance(0, stage);
    }

    /** The work on one split, whose steps will cost this much in all. */
    public Part part(Size size, double cost) {
        return new Part(cost > 0 ? size.units() / cost : 0);
    }

    private synchronized void advance(double units, String stage) {
        done += units;
        listener.reached(Math.min(1, done / planned), stage);
    }

    /** The work on one split of one cohort. */
    public final class Part {
        private final double unit;

        private Part(double unit) {
            this.unit = unit;
        }

        /** Announces a step, and returns a sink for the share of it that is done. */
        public DoubleConsumer begin(String stage, double cost) {
            double units = unit * cost;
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
