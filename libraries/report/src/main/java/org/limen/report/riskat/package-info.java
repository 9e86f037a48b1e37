/** The risk at a marker value, as it is shown. */
@NullMarked
package org.limen.report.riskat;

import org.jspecify.annotations.NullMarked;
