package org.limen.targeting.tmle;

import org.limen.core.survival.Ending;

/**
 * The rows that have a marker.
 *
 * @param outcome Y, with NaN where Δ = 0; with {@code time}, its {@link Ending}
 * @param time follow-up; empty unless the outcome is a time to an event
 * @param horizon τ, if there is a time
 */
public record Data(double[] marker, double[] outcome, double[] time, double horizon) {
    public int rows() {
        return marker.length;
    }

    public boolean isTimeToEvent() {
        return time.length > 0;
    }

    /** Y, or whether the event came by the horizon; NaN if that is not known. */
    double known(int row) {
        if (!isTimeToEvent()) {
            return outcome[row];
        }
        return outcome[row] == Ending.EVENT && time[row] <= horizon
                ? 1
                : time[row] >= horizon || outcome[row] == Ending.COMPETING ? 0 : Double.NaN;
    }
}
