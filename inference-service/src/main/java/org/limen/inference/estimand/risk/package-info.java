/** The estimators of the risk if everyone's marker lay in a given set, which thresholds and bins share. */
@NullMarked
package org.limen.inference.estimand.risk;

import org.jspecify.annotations.NullMarked;
