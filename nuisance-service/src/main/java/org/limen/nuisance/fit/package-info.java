/** Cross-fitting, the ensemble, and the regression behind each nuisance. */
@NullMarked
package org.limen.nuisance.fit;

import org.jspecify.annotations.NullMarked;
