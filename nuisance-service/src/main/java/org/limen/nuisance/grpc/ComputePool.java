package org.limen.nuisance.grpc;

import java.util.concurrent.ExecutorService;
import org.limen.core.work.Parallel;

/** The bounded pool on which all calls' fits run, one thread to a fit. */
record ComputePool(ExecutorService executor, int threads) {
    ComputePool(int threads) {
        this(Parallel.pool("limen-fit", threads), threads);
    }
}
