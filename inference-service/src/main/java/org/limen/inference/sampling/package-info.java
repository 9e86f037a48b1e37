/** How the rows with a marker stand for their cohort: the designs, strata, dropouts and weights. */
@NullMarked
package org.limen.inference.sampling;

import org.jspecify.annotations.NullMarked;
