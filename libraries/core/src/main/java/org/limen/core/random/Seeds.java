package org.limen.core.random;

import java.util.SplittableRandom;

/** Derives each random stream from the seed and a thing's identity, never from the order of work. */
public final class Seeds {
    public static final long DEFAULT = 1;

    private Seeds() {}

    public static long derive(long seed, String role, double... identity) {
        long state = mix(seed, role.hashCode());
        for (double part : identity) {
            state = mix(state, Double.doubleToLongBits(part + 0.0));
        }
        return state;
    }

    /** The seed of one of an analysis's repeated splits into folds. */
    public static long ofSplit(long seed, int number) {
        return derive(seed, "split", number);
    }

    private static long mix(long state, long part) {
        return new SplittableRandom(new SplittableRandom(state).nextLong() ^ part).nextLong();
    }

    /** Shuffles in place. */
    public static void shuffle(int[] values, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = values.length - 1; i > 0; i--) {
            int j = random.nextInt(i + 1);
            int swapped = values[i];
            values[i] = values[j];
            values[j] = swapped;
        }
    }
}
