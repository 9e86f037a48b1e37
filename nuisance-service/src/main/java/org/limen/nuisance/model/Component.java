package org.limen.nuisance.model;

/** One additive part of a logit. */
public sealed interface Component permits Term, Spline, Tree {
    void addTo(double[] logit, Matrix x);
}
