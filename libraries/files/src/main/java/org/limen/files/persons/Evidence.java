package org.limen.files.persons;

/** Weighs a pattern in some labels' rows against what chance would give, were the labels dealt at random. */
final class Evidence {
    /** A pattern counts if its probability is under this. */
    private static final double CHANCE = 1e-4;
    /** Slips of typing may leave this share of the exceptions that chance would give. */
    private static final double SLIPS = 0.02;

    private Evidence() {}

    /** @param logChance the logarithm of the probability of no exception */
    static boolean isStrong(long exceptions, double expected, double logChance) {
        return (double) exceptions <= SLIPS * expected && logChance < Math.log(CHANCE);
    }

    /** For trials that would each fit the pattern with the same probability. */
    static boolean isStrongIn(long trials, long exceptions, double probability) {
        return trials > 0
                && isStrong(exceptions, (double) trials * (1 - probability), (double) trials * Math.log(probability));
    }
}
