/** Weighted Cox and logistic regression, with each row's effect on the fit. */
@NullMarked
package org.limen.core.regression;

import org.jspecify.annotations.NullMarked;
