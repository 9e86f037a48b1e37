/** Measurements that are run by hand and recorded in the docs. Nothing here is shipped. */
@NullMarked
package org.limen.benchmarks;

import org.jspecify.annotations.NullMarked;
