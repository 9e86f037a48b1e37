/** The risk if everyone's marker were shifted. */
@NullMarked
package org.limen.inference.estimand.shift;

import org.jspecify.annotations.NullMarked;
