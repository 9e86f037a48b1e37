package org.limen.support.server;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** Lets a bounded number of calls run and a bounded number wait. A waiting call holds no thread. */
final class Admission {
    private final int slots;
    private final int queueLength;
    private final Set<Runnable> running = new HashSet<>();
    private final Deque<Runnable> waiting = new ArrayDeque<>();

    private final Semaphore working;

    Admission(int slots, int queueLength) {
        this(slots, slots, queueLength);
    }

    /** @param workers how many of the calls with a slot may work at once; the others can only send their requests */
    Admission(int slots, int workers, int queueLength) {
        working = new Semaphore(workers, true);
        this.slots = slots;
        this.queueLength = queueLength;
    }

    /** Runs {@code start} now or when a slot is free; returns false if the queue is full. */
    boolean enter(Runnable start) {
        synchronized (this) {
            if (running.size() == slots) {
                return waiting.size() < queueLength && waiting.add(start);
            }
            running.add(start);
        }
        start.run();
        return true;
    }

    /** Gives up a slot or a place in the queue. Doing so twice is harmless. */
    void leave(Runnable start) {
        Runnable next;
        synchronized (this) {
            waiting.remove(start);
            next = running.remove(start) ? waiting.poll() : null;
            if (next == null) {
                return;
            }
            running.add(next);
        }
        next.run();
    }

    /** Runs the work of a call whose request has arrived. */
    void work(Runnable work) {
        working.acquireUninterruptibly();
        try {
            work.run();
        } finally {
            working.release();
        }
    }

    synchronized int running() {
        return running.size();
    }

    synchronized int waiting() {
        return waiting.size();
    }
}
