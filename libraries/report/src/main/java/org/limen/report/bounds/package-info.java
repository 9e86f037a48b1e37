/** The bounds under hidden confounding, as they are shown. */
@NullMarked
package org.limen.report.bounds;

import org.jspecify.annotations.NullMarked;
