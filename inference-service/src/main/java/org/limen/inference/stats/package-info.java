/** Intervals, bands, tests and contrasts from estimates and their influence functions. */
@NullMarked
package org.limen.inference.stats;

import org.jspecify.annotations.NullMarked;
