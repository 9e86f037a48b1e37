/** Bounds on the threshold curve under hidden confounding. */
@NullMarked
package org.limen.inference.estimand.bounds;

import org.jspecify.annotations.NullMarked;
