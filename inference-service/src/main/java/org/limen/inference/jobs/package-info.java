/** Keeps submitted analyses in a database, and has each one run to its end. */
@NullMarked
package org.limen.inference.jobs;

import org.jspecify.annotations.NullMarked;
