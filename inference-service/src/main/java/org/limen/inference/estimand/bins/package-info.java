/** The risk if everyone's marker lay in one bin. */
@NullMarked
package org.limen.inference.estimand.bins;

import org.jspecify.annotations.NullMarked;
