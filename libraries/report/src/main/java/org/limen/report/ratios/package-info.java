/** Hazard and odds ratios, as they are shown. */
@NullMarked
package org.limen.report.ratios;

import org.jspecify.annotations.NullMarked;
