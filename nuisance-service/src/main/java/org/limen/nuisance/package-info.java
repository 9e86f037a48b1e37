/** The nuisance service as an application. */
@NullMarked
package org.limen.nuisance;

import org.jspecify.annotations.NullMarked;
