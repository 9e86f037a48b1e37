/** The predicted risk of another study's people. */
@NullMarked
package org.limen.inference.estimand.bridge;

import org.jspecify.annotations.NullMarked;
