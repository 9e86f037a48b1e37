package org.limen.inference.workflow;

/**
 * How much of an analysis runs at once. No result depends on it.
 *
 * @param workers the batches, groups, horizons and markers in flight, all together
 * @param markers those whose estimates are held at once
 */
public record Pace(int workers, int markers) {
    private static final long VALUES_PER_BATCH = 4_000_000;

    /** Up to here a batch's own work is small beside that of sending its table. */
    private static final long FEW_VALUES = 400_000;

    /** Large enough that the table seldom travels, and small enough to keep every worker busy. */
    public int batchSize(long thresholds, long rows) {
        long most = Math.max(Math.min(6, VALUES_PER_BATCH / rows), markers > 1 ? FEW_VALUES / rows : 0);
        return (int) Math.max(
                1,
                Math.min(
                        most,
                        markers >= workers && markers > 1 ? thresholds : thresholds * markers / (2L * workers) + 1));
    }
}
