package org.limen.client;

import io.grpc.Channel;

/** What {@link LimenClient#embedded} finds on the class path. It is internal: {@code limen-cli} provides it. */
public interface Engine {
    /** A channel to a front door, and what ends it. */
    record Connection(Channel channel, Runnable closer) {}

    /** Hosts the three services in this JVM. */
    Connection start(int threads);
}
