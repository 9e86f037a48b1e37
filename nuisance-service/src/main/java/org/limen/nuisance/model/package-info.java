/** Fitted models as plain data. Prediction is pure Java, so a stored model never reaches native code. */
@NullMarked
package org.limen.nuisance.model;

import org.jspecify.annotations.NullMarked;
