package org.limen.inference.workflow;

import java.util.List;
import java.util.function.Function;
import org.limen.inference.sampling.Weighting;

/**
 * What an analysis estimates.
 *
 * @param asked the first one's precision decides how large a difference between groups matters
 * @param overall estimates a cohort's risk whatever its marker, as a baseline for the others
 */
public record Estimands(List<Estimand<?>> asked, Function<Weighting, Estimation> overall) {}
