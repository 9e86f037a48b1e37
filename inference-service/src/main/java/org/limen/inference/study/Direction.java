package org.limen.inference.study;

/** The side of the threshold that everyone is moved to. */
public enum Direction {
    ABOVE,
    BELOW;

    /** Turns the caller's marker values into those for which A ≥ v is the question, and back again. */
    public double orient(double value) {
        // Adding 0 turns −0 into 0.
        return (this == ABOVE ? value : -value) + 0.0;
    }
}
