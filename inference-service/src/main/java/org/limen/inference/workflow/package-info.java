/** Runs any estimand on every cohort: weights, folds, repeats, checks, baselines and progress. */
@NullMarked
package org.limen.inference.workflow;

import org.jspecify.annotations.NullMarked;
