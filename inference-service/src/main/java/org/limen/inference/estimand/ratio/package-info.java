/** Hazard and odds ratios. */
@NullMarked
package org.limen.inference.estimand.ratio;

import org.jspecify.annotations.NullMarked;
