/** The targeting service as an application. */
@NullMarked
package org.limen.targeting;

import org.jspecify.annotations.NullMarked;
