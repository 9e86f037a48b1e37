/** Channels to other Limen servers: credentials, and balancing over replicas. */
@NullMarked
package org.limen.support.net;

import org.jspecify.annotations.NullMarked;
