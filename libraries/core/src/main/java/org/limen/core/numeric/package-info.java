/** Arithmetic on per-row arrays: selections, weighted summaries and the logistic link. */
@NullMarked
package org.limen.core.numeric;

import org.jspecify.annotations.NullMarked;
