package org.limen.runner.command;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.runner.Arguments;
import org.limen.runner.Option;

/** Something that {@code limen} does with options from the catalogue, whether they came as flags or from a package. */
public interface Command {
    /** For the help. */
    String summary();

    List<Option> options();

    /** The one word that is not an option: a file, or a job's id. */
    Optional<Operand> operand();

    void run(Terminal terminal, Arguments arguments) throws IOException;

    /** A whole command line for the help; empty for none. */
    default String example() {
        return "";
    }

    /** Its help for an option, as a sentence. */
    default String help(Option option) {
        return option.help;
    }

    /** How the help shows an operand. */
    record Operand(String placeholder, String help, boolean required) {
        static final Operand DATA = new Operand("FILE", "The data, gzipped or not; - for standard input.", true);
    }

    static List<Option> under(Option.Topic topic) {
        return Stream.of(Option.values())
                .filter(option -> option.topic == topic)
                .toList();
    }
}
