/** Random choices that follow from the seed alone. */
@NullMarked
package org.limen.core.random;

import org.jspecify.annotations.NullMarked;
