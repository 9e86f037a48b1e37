package org.limen.runner.command;

import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.limen.core.message.Text;
import org.limen.core.work.Parallel;
import org.limen.v1.Progress;
import org.limen.v1.RunResponse;

/** Progress on standard error: a live bar on a terminal, and a line every few seconds elsewhere. */
public final class ProgressDisplay implements AutoCloseable {
    private static final int WIDTH = 24;
    private static final long LINE_SECONDS = 5;

    private final Terminal terminal;
    private final long start = System.nanoTime();
    private final ScheduledExecutorService clock =
            Executors.newSingleThreadScheduledExecutor(Parallel.daemons("limen-progress"));
    private final Future<?> ticking;
    private double fraction;
    private String stage = "starting";
    private boolean closed;

    public ProgressDisplay(Terminal terminal, boolean quiet) {
        this.terminal = terminal;
        closed = quiet;
        ticking = clock.scheduleAtFixedRate(
                this::draw,
                terminal.interactive() ? 200 : 1000,
                terminal.interactive() ? 200 : 1000 * LINE_SECONDS,
                TimeUnit.MILLISECONDS);
    }

    public void update(Progress event) {
        update(event.getFraction(), event.getStage());
    }

    public synchronized void update(double done, String what) {
        fraction = done;
        stage = what;
        terminal.tell(RunResponse.newBuilder()
                .setProgress(Progress.newBuilder().setFraction(done).setStage(what)));
    }

    private synchronized void draw() {
        if (closed) {
            return;
        }
        int filled = (int) Math.max(0, Math.min(WIDTH, fraction * WIDTH));
        String line = String.format(
                Locale.ROOT,
                "[%s%s] %3d%% %4ds %s",
                "#".repeat(filled),
                ".".repeat(WIDTH - filled),
                (int) (100 * fraction),
                TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start),
                Text.printable(stage));
        terminal.err().print(terminal.interactive() ? "\r\033[K" + line : line + System.lineSeparator());
        terminal.err().flush();
    }

    @Override
    public synchronized void close() {
        ticking.cancel(false);
        clock.shutdown();
        if (!closed && terminal.interactive()) {
            terminal.err().print("\r\033[K");
            terminal.err().flush();
        }
        closed = true;
    }
}
