/** The marker's summaries and the baseline characteristics, as they are shown. */
@NullMarked
package org.limen.report.summaries;

import org.jspecify.annotations.NullMarked;
