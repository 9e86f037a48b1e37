/** The figures and the one-file HTML report. */
@NullMarked
package org.limen.cli.report;

import org.jspecify.annotations.NullMarked;
