/** The estimators of Section 5.1 and Appendices C and E, given predictions. */
@NullMarked
package org.limen.targeting.tmle;

import org.jspecify.annotations.NullMarked;
