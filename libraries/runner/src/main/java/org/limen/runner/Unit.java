package org.limen.runner;

/** What an option's values are, or are measured in. */
public enum Unit {
    /** A count, a name or a switch. */
    NONE,
    /** Names of columns. */
    COLUMN,
    /** Values in the outcome's column. */
    LABEL,
    /** Tests of rows, such as {@code age>=65}. */
    TEST,
    /** Values for every column, or for one as {@code COL=VALUES}. */
    BY_COLUMN,
    /** A file or a folder. */
    PATH,
    /** A file of data, or in the packages a data frame. */
    DATA,
    /** Files, each of which may be given a name as {@code NAME=FILE}. */
    FILES,
    /** Marker values in the file's units. Under {@link Option#LOG10} their logarithms are taken. */
    MARKER,
    /** Marker values as a figure's axis is labelled. */
    AXIS,
    /** A risk, or a score on its own scale. */
    OUTCOME,
    /** In the unit of the column of follow-up. */
    TIME,
    /** From 0 to 1. */
    SHARE,
    MILLIMETRES
}
