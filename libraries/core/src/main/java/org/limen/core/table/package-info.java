/** Columns of data, and their encoding as the learners' features. */
@NullMarked
package org.limen.core.table;

import org.jspecify.annotations.NullMarked;
