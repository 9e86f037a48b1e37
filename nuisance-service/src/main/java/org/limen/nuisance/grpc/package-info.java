/** The nuisance service's gRPC edge: it validates, converts and calls the statistics. */
@NullMarked
package org.limen.nuisance.grpc;

import org.jspecify.annotations.NullMarked;
