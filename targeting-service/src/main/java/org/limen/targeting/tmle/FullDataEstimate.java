package org.limen.targeting.tmle;

/** Ψ_v, and its influence function D as it would be if every row had a marker. */
public record FullDataEstimate(double value, double[] influence) {}
