/** The direct and indirect effects of the vaccine. */
@NullMarked
package org.limen.inference.estimand.mediation;

import org.jspecify.annotations.NullMarked;
