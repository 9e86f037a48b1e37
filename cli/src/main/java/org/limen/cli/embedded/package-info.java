/** Hosts the three services in the caller's JVM. */
@NullMarked
package org.limen.cli.embedded;

import org.jspecify.annotations.NullMarked;
