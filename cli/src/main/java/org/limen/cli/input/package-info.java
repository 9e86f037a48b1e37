/** Reads the files that statisticians have into typed columns, or says why it cannot. */
@NullMarked
package org.limen.cli.input;

import org.jspecify.annotations.NullMarked;
