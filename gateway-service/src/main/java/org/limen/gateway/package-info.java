/** The gateway: files in, and results and reports out. */
@NullMarked
package org.limen.gateway;

import org.jspecify.annotations.NullMarked;
