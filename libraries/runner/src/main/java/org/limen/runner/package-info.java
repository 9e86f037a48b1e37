/** Plans: their options and spellings, and how one is run. */
@NullMarked
package org.limen.runner;

import org.jspecify.annotations.NullMarked;
