package org.limen.cli.simulate;

import org.limen.report.table.ValuePart;
import org.limen.v1.Judged;
import org.limen.v1.PointStatus;
import org.limen.v1.Value;

/** One number of a run, and its truth. */
record Scored(Value value, PointStatus status, double truth) {

    Scored(Judged number, double truth) {
        this(number.getValue(), number.getStatus(), truth);
    }

    boolean isOk() {
        return status == PointStatus.POINT_STATUS_OK;
    }

    boolean misses() {
        return isOk() && (truth < value.getLower() || truth > value.getUpper());
    }

    boolean bandMisses() {
        return isOk() && (truth < value.getBandLower() || truth > value.getBandUpper());
    }

    /** In percent of the truth; NaN without an estimate. */
    double error() {
        return 100 * (ValuePart.ESTIMATE.of(value) / truth - 1);
    }
}
