package org.limen.inference.grpc;

import java.util.function.Consumer;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.Progress;

/** Passes on an analysis's progress, and says at the same fraction when it waits for a peer. */
final class ProgressRelay implements org.limen.inference.workflow.Progress.Listener {
    private final Consumer<AnalyzeResponse> events;
    private double fraction;

    ProgressRelay(Consumer<AnalyzeResponse> events) {
        this.events = events;
    }

    @Override
    public synchronized void reached(double done, String stage) {
        fraction = done;
        events.accept(AnalyzeResponse.newBuilder()
                .setProgress(Progress.newBuilder().setStage(stage).setFraction(done))
                .build());
    }

    synchronized void waiting(String stage) {
        reached(fraction, stage);
    }
}
