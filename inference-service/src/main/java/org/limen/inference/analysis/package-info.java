/** The workflow of one analysis, in plain Java. Start at {@link org.limen.inference.analysis.Analysis}. */
@NullMarked
package org.limen.inference.analysis;

import org.jspecify.annotations.NullMarked;
