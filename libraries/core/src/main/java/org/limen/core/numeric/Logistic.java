package org.limen.core.numeric;

/** The logistic link, safe at 0 and 1. */
public final class Logistic {
    /** Probabilities are kept this far from 0 and 1 before a logit. */
    public static final double MARGIN = 1e-9;

    private Logistic() {}

    public static double clip(double p) {
        return p < MARGIN ? MARGIN : p > 1 - MARGIN ? 1 - MARGIN : p;
    }

    public static double logit(double p) {
        double clipped = clip(p);
        return Math.log(clipped / (1 - clipped));
    }

    public static double expit(double x) {
        return 1 / (1 + Math.exp(-x));
    }

    /** expit(logit(p) + ε), given e^ε, without a logarithm. */
    public static double shift(double p, double oddsRatio) {
        double clipped = clip(p);
        double raised = clipped * oddsRatio;
        return raised / (1 - clipped + raised);
    }

    /** The log loss of prediction {@code p} for an outcome in [0, 1]. */
    public static double loss(double y, double p) {
        double clipped = clip(p);
        return -(y == 0 ? 0 : y * Math.log(clipped)) - (y == 1 ? 0 : (1 - y) * Math.log(1 - clipped));
    }
}
