package org.limen.support.server;

/** The slots that a call waits for. Lanes are apart so that nobody waits behind an analysis to ask about a job. */
public enum Lane {
    /** Computing, with a call's whole share of the heap. */
    WORK,
    /** Checking and storing a table, one at a time. A few may be arriving meanwhile, so that a slow one holds up nobody. */
    INTAKE,
    /** Small questions. */
    QUICK,
    /** Small streams that last, and that a drain ends at once. */
    WATCH;

    private static final int SMALL_BYTES = 1 << 16;

    Admission admission(int workSlots, int queueLength) {
        return switch (this) {
            case WORK -> new Admission(workSlots, queueLength);
            case INTAKE -> new Admission(4, 1, queueLength);
            case QUICK -> new Admission(8, 1024);
            case WATCH -> new Admission(256, 0);
        };
    }

    int requestBytes(int largest) {
        return this == WORK || this == INTAKE ? largest : SMALL_BYTES;
    }
}
