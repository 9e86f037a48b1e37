/** Simulated data with a known truth, and studies of bias and coverage on it. */
@NullMarked
package org.limen.cli.simulate;

import org.jspecify.annotations.NullMarked;
