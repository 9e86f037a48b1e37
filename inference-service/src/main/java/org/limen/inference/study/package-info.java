/** The checked table, and its groups, arms and cohorts. */
@NullMarked
package org.limen.inference.study;

import org.jspecify.annotations.NullMarked;
