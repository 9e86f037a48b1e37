/** The marker in cases and non-cases, and the covariates at baseline. */
@NullMarked
package org.limen.inference.estimand.summary;

import org.jspecify.annotations.NullMarked;
