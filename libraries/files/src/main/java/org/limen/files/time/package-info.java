/** Dates and durations as people and programs write them. */
@NullMarked
package org.limen.files.time;

import org.jspecify.annotations.NullMarked;
