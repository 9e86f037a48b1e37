/** Tables of cells, and how their numbers are shown. */
@NullMarked
package org.limen.report.table;

import org.jspecify.annotations.NullMarked;
