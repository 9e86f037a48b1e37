/** The tables and the figure of risk within bins of the marker. */
@NullMarked
package org.limen.report.bins;

import org.jspecify.annotations.NullMarked;
