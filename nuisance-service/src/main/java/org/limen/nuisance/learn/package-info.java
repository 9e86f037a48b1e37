/** The learners. Each takes weights, offsets and fractional outcomes, and gives the same bits for the same input. */
@NullMarked
package org.limen.nuisance.learn;

import org.jspecify.annotations.NullMarked;
