/** The workflow's two interfaces over gRPC: messages, batches, chunks and retries. */
@NullMarked
package org.limen.inference.peers;

import org.jspecify.annotations.NullMarked;
