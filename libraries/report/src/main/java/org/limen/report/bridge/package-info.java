/** The prediction for another study, as it is shown. */
@NullMarked
package org.limen.report.bridge;

import org.jspecify.annotations.NullMarked;
