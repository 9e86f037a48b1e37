package org.limen.report.table;

import org.limen.v1.Value;

/** The numbers in a {@code Value}. */
public enum ValuePart {
    ESTIMATE,
    SE,
    LOWER,
    UPPER,
    BAND_LOWER,
    BAND_UPPER;

    /** NaN where there is no value. */
    public double of(Value value) {
        return switch (this) {
            case ESTIMATE -> orNaN(value.hasEstimate(), value.getEstimate());
            case SE -> orNaN(value.hasStandardError(), value.getStandardError());
            case LOWER -> orNaN(value.hasLower(), value.getLower());
            case UPPER -> orNaN(value.hasUpper(), value.getUpper());
            case BAND_LOWER -> orNaN(value.hasBandLower(), value.getBandLower());
            case BAND_UPPER -> orNaN(value.hasBandUpper(), value.getBandUpper());
        };
    }

    public static double orNaN(boolean present, double value) {
        return present ? value : Double.NaN;
    }
}
