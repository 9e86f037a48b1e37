/** The targeting service's gRPC edge: it validates, converts and calls the estimators. */
@NullMarked
package org.limen.targeting.grpc;

import org.jspecify.annotations.NullMarked;
