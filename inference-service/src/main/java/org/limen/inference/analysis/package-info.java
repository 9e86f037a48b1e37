/** The front door: it takes one analysis through the nuisance and targeting services, then draws the inferences. */
@NullMarked
package org.limen.inference.analysis;

import org.jspecify.annotations.NullMarked;
