/** What several estimands need to know of a marker: its ties, its bins and its range. */
@NullMarked
package org.limen.inference.estimand.marker;

import org.jspecify.annotations.NullMarked;
