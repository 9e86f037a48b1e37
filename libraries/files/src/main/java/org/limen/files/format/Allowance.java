package org.limen.files.format;

import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.Locale;
import org.limen.core.message.Text;
import org.limen.core.work.Cancellation;
import org.limen.support.Limits;

/** The memory, the unpacked bytes and the time that reading may take. One call's uploads share one. */
public final class Allowance {
    public static final Duration UPLOAD_TIME = Duration.ofMinutes(2);

    private final long memory;
    private final long unpacked;
    private final Cancellation stop;
    private final String wayOut;
    private final IdentityHashMap<Object, Long> held = new IdentityHashMap<>();

    private Allowance(long memory, long unpacked, Cancellation stop, String wayOut) {
        this.memory = memory;
        this.unpacked = unpacked;
        this.stop = stop;
        this.wayOut = wayOut;
    }

    /** For a file of the user's own. */
    public static Allowance wholeHeap() {
        return new Allowance(
                Runtime.getRuntime().maxMemory(),
                16L << 30,
                Cancellation.NEVER,
                "give Limen a larger heap (JAVA_OPTS=-Xmx...)");
    }

    /** The time runs from now. */
    public static Allowance ofUploads(Limits limits, long uploadedBytes, Duration time, Cancellation call) {
        long start = System.nanoTime();
        return new Allowance(
                limits.callBytes() - uploadedBytes,
                mostUnpacked(limits),
                () -> {
                    if (System.nanoTime() - start > time.toNanos()) {
                        throw FileLimits.exceeded("reading it took over " + Text.count(time.toSeconds(), "second")
                                + "; send fewer rows or columns");
                    }
                    return call.isCancelled();
                },
                "send fewer rows or columns, or give the server a larger heap");
    }

    /** Some formats keep parts of a file whole as they read it, so it must fit well within the call's memory. */
    public static long mostUnpacked(Limits limits) {
        return limits.callBytes() / 2;
    }

    /** Throws if the call has ended, or its time is up. */
    public void checkTime() {
        stop.check();
    }

    /** Notes that {@code holder} now keeps this much. A file that is read again takes the place of its first reading. */
    public void hold(Object holder, long bytes) {
        checkTime();
        held.put(holder, bytes);
        if (held.values().stream().mapToLong(Long::longValue).sum() > memory) {
            throw FileLimits.exceeded("its cells need over " + mebibytes(memory) + " of memory; " + wayOut);
        }
    }

    /** For what a format keeps beside the cells. */
    void checkText(long bytes) {
        if (bytes > memory / 8) {
            throw FileLimits.exceeded("its text would fill over " + mebibytes(memory / 8) + "; " + wayOut);
        }
    }

    void checkUnpacked(long bytes, long packed) {
        checkTime();
        if (bytes > unpacked) {
            throw FileLimits.exceeded("it unpacks to over " + mebibytes(unpacked) + "; send fewer rows or columns");
        }
        FileLimits.checkPacking(bytes, packed);
    }

    private static String mebibytes(long bytes) {
        return String.format(Locale.ROOT, "%,d MiB", bytes >> 20);
    }
}
