package org.limen.report;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says where a curve reaches a target.
 *
 * @param noun "threshold" or "value"
 */
public record TargetWords(Wording words, String noun) {

    public String reach(Target target) {
        String subject = target.ofEfficacy() ? "Efficacy" : "The " + words.quantity();
        String level = target.ofEfficacy() ? Wording.percent(target.level()) : words.risk(target.level());
        String estimate = Double.isNaN(target.threshold())
                ? subject + (target.ofEfficacy() ? " does not reach " : " does not fall to ") + level + " at any "
                        + noun + " that could be estimated."
                : subject + (target.ofEfficacy() ? " first reaches " : " first falls to ") + level
                        + (noun.equals("threshold") ? " at a threshold of " : " with everyone's marker at ")
                        + words.briefThreshold(target.threshold()) + ".";
        String confidence = " With " + words.level() + " confidence, ";
        if (Double.isNaN(target.from())) {
            return estimate + confidence + "none of the " + noun + "s tried achieves it.";
        }
        String loosest =
                words.briefThreshold(target.from()) + ", the " + (words.isAbove() ? "lowest" : "highest") + " tried";
        if (Double.isNaN(target.to())) {
            return estimate
                    + (target.isOpenAtStart()
                            ? " The data neither show that any " + noun + " achieves it, nor rule out even " + loosest
                                    + "."
                            : confidence + "it takes a " + noun + " " + past(target)
                                    + ", and the data do not show that any achieves it.");
        }
        return estimate + confidence + "the " + noun + " needed is "
                + (target.isOpenAtStart()
                        ? upTo(target) + "; it may be " + (words.isAbove() ? "under " : "over ") + loosest
                        : past(target) + " and " + upTo(target))
                + ".";
    }

    /** The same for a table's cell. */
    public String brief(Target target) {
        String set = Stream.of(
                        Double.isNaN(target.excluded()) ? "" : past(target),
                        Double.isNaN(target.to()) ? "" : upTo(target))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        return (Double.isNaN(target.threshold()) ? "not reached" : words.briefThreshold(target.threshold())) + " ("
                + (set.isEmpty() ? "no bound" : set) + ")";
    }

    private String past(Target target) {
        return (words.isAbove() ? "above " : "below ") + words.briefThreshold(target.excluded());
    }

    private String upTo(Target target) {
        return (words.isAbove() ? "at most " : "at least ") + words.briefThreshold(target.to());
    }
}
