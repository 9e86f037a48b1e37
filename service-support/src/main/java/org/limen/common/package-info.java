/** Plain Java that the statistics of all three services share. It knows nothing of gRPC, protobuf or Micronaut. */
@NullMarked
package org.limen.common;

import org.jspecify.annotations.NullMarked;
