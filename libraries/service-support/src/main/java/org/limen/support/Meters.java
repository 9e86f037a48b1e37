package org.limen.support;

/** Counts what a service does. Behind an interface so that an embedded run loads no metrics library. */
@FunctionalInterface
public interface Meters {
    Meters NONE = (name, amount, tags) -> {};

    /** Adds to a counter; {@code tags} are names and values in turn, and never come from data. */
    void count(String name, double amount, String... tags);
}
