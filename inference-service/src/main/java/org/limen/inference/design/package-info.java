/** Who is analysed and how they were sampled: cohorts, strata, grids and descriptive diagnostics. */
@NullMarked
package org.limen.inference.design;

import org.jspecify.annotations.NullMarked;
