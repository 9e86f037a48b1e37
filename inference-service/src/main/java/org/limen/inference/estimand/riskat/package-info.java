/** The risk if everyone's marker had one value. */
@NullMarked
package org.limen.inference.estimand.riskat;

import org.jspecify.annotations.NullMarked;
