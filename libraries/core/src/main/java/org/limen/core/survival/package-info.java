/** Follow-up times: the product-limit curve, and exposure on a grid. */
@NullMarked
package org.limen.core.survival;

import org.jspecify.annotations.NullMarked;
