/** Charts, drawn as SVG, PDF and PNG. */
@NullMarked
package org.limen.report.figure;

import org.jspecify.annotations.NullMarked;
