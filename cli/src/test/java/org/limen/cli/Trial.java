package org.limen.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A simulated cohort with every value known, and files of it that hide some. */
record Trial(List<Person> people) {
    /** Follow-up ends here, and risk is counted to half of it. */
    static final double END = 2;

    /** @param luck a uniform draw that nothing else uses */
    record Person(
            double score, int frail, double marker, double onset, double exit, int severity, double luck, int row) {
        double time() {
            return Math.min(onset, exit);
        }

        boolean event() {
            return onset <= exit;
        }

        boolean isCase() {
            return onset <= 1;
        }
    }

    /** {@code leaving} is the usual rate of dropping out. */
    static Trial draw(long seed, int rows, double leaving) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Person> people = new ArrayList<>();
        for (int i = 0; i < rows; i++) {
            double score = random.nextGaussian();
            int frail = random.nextDouble() < 0.3 ? 1 : 0;
            double marker = random.nextGaussian() - 0.5 * score - 0.3 * frail;
            people.add(new Person(
                    score,
                    frail,
                    marker,
                    random.nextExponential() / Math.exp(-2.8 - 0.5 * marker + 0.6 * score + 0.7 * frail),
                    Math.min(END, random.nextExponential() / (leaving * (1 + frail))),
                    random.nextInt(1, 11),
                    random.nextDouble(),
                    i));
        }
        return new Trial(people);
    }

    /** Each cell is a number, or empty for a blank. */
    String csv(String header, Function<Person, List<Object>> cells) {
        return people.stream()
                .map(person ->
                        cells.apply(person).stream().map(Object::toString).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    static Object known(boolean isKnown, Object value) {
        return isKnown ? value : "";
    }
}
