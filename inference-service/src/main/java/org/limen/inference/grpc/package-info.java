/** The inference service's gRPC edge: it validates, converts and calls the statistics. */
@NullMarked
package org.limen.inference.grpc;

import org.jspecify.annotations.NullMarked;
