/** Charts, drawn as SVG. */
@NullMarked
package org.limen.report.figure;

import org.jspecify.annotations.NullMarked;
