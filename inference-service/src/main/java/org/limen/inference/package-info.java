/** The inference service as an application. */
@NullMarked
package org.limen.inference;

import org.jspecify.annotations.NullMarked;
