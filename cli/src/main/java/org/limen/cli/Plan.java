package org.limen.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * What decides an analysis's result: its data file, and its options by flag, each with its values as they were typed.
 *
 * @param file empty if none is named
 */
record Plan(String file, Map<OptionSpec, List<String>> options) {
    /** These do not change the result, and some would put a server's details into it. */
    private static final Pattern NOT_PLANNED = Pattern.compile(
            "--(threads|format|table|out|details|quiet|plan|help|version|server|detach|request-id|token-file|tls.*)");

    /** Two ways to say one thing. A flag of either kind overrides a plan's of both. */
    private static final List<Set<String>> ALTERNATIVES = List.of(
            Set.of("--thresholds", "--grid"),
            Set.of("--bins", "--bin-edges"),
            Set.of("--outcome", "--censor"),
            Set.of("--event", "--censor"),
            Set.of("--folds", "--fold-column"));

    private static final Pattern SHELL_SAFE = Pattern.compile("[\\w@%+=:,./-]+");

    static Plan of(String file, CommandLine.ParseResult parsed) {
        Map<OptionSpec, List<String>> options = new LinkedHashMap<>();
        parsed.matchedOptionsSet().stream()
                .filter(Plan::isPlanned)
                .forEach(option -> options.put(
                        option,
                        option.typeInfo().isBoolean()
                                ? List.of(String.valueOf(option.<Boolean>getValue()))
                                : List.copyOf(option.originalStringValues())));
        return new Plan(file, options);
    }

    static boolean isPlanned(OptionSpec option) {
        return !NOT_PLANNED.matcher(option.longestName()).matches();
    }

    /** This plan's part of an analysis in which {@code flags} override it. */
    Plan without(Plan flags) {
        Map<OptionSpec, List<String>> left = new LinkedHashMap<>(options);
        for (OptionSpec flag : flags.options().keySet()) {
            left.keySet()
                    .removeIf(option -> option.longestName().equals(flag.longestName())
                            || ALTERNATIVES.contains(Set.of(option.longestName(), flag.longestName())));
        }
        return new Plan(flags.file().isEmpty() ? file : "", left);
    }

    /** As arguments that no value can break out of. */
    List<String> arguments() {
        List<String> words = new ArrayList<>();
        options.forEach((option, values) -> values.forEach(value -> words.add(option.longestName() + "=" + value)));
        return words;
    }

    /** As a line for the shell. */
    String command() {
        List<String> words = new ArrayList<>(List.of("limen", "analyze", file));
        options.forEach((option, values) -> values.forEach(value -> words.addAll(
                !option.typeInfo().isBoolean()
                        ? List.of(option.longestName(), value)
                        : List.of(option.longestName() + (value.equals("true") ? "" : "=false")))));
        return words.stream()
                .map(word -> SHELL_SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}
