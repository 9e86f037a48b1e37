/** The way for Java programs to run an analysis, in their own JVM or on a server. */
@NullMarked
package org.limen.client;

import org.jspecify.annotations.NullMarked;
