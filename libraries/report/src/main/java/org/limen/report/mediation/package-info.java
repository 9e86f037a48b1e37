/** The direct and indirect effects, as they are shown. */
@NullMarked
package org.limen.report.mediation;

import org.jspecify.annotations.NullMarked;
