/** The threshold curve's tables, sentences and figures. */
@NullMarked
package org.limen.report.threshold;

import org.jspecify.annotations.NullMarked;
