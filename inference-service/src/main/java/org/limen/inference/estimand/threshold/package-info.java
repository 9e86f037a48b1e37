/** The threshold-response curve: the risk if everyone's marker were at least v. */
@NullMarked
package org.limen.inference.estimand.threshold;

import org.jspecify.annotations.NullMarked;
