/** The risk under shifts of the marker, as it is shown. */
@NullMarked
package org.limen.report.shifts;

import org.jspecify.annotations.NullMarked;
