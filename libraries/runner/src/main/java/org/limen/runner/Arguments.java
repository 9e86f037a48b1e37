package org.limen.runner;

import com.google.common.collect.Maps;
import com.google.protobuf.Message;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limen.files.QuotedNames;
import org.limen.v1.Plan;
import org.limen.v1.RunOptions;

/**
 * A plan and a run's options as somebody spelled them. The spelling is kept so that a result can say how to repeat it.
 *
 * @param file the data; empty if none is named
 * @param options each with its values as they were typed, in that order
 */
public record Arguments(String file, Map<Option, List<String>> options) {
    /** Two ways to say one thing. Either overrides both in a plan file. */
    private static final List<Set<Option>> ALTERNATIVES = List.of(
            Set.of(Option.THRESHOLDS, Option.GRID),
            Set.of(Option.BINS, Option.BIN_EDGES),
            Set.of(Option.OUTCOME, Option.CENSOR),
            Set.of(Option.EVENT, Option.CENSOR),
            Set.of(Option.FOLDS, Option.FOLD_COLUMN));

    private static final Pattern SHELL_SAFE = Pattern.compile("[\\w@%+=:,./-]+");

    /** The inverse of {@link #words}. Absent if a later release wrote them, with an option that this one lacks. */
    static Optional<Arguments> ofWords(String file, List<String> words) {
        Map<Option, List<String>> options = new LinkedHashMap<>();
        for (String word : words) {
            int equals = word.indexOf('=');
            Optional<Option> option = equals < 2 ? Optional.empty() : Option.withKey(word.substring(2, equals));
            if (option.isEmpty()) {
                return Optional.empty();
            }
            options.computeIfAbsent(option.get(), key -> new ArrayList<>()).add(word.substring(equals + 1));
        }
        return Optional.of(new Arguments(file, options));
    }

    public Plan plan() {
        return fill(Plan.newBuilder().setFile(file), true).build();
    }

    public RunOptions run() {
        return fill(RunOptions.newBuilder(), false).build();
    }

    /** With what a plan file adds. */
    public Arguments over(Arguments saved) {
        Map<Option, List<String>> all = new LinkedHashMap<>(saved.options);
        all.keySet()
                .removeIf(old -> options.keySet().stream()
                        .anyMatch(given -> given == old || ALTERNATIVES.contains(Set.of(given, old))));
        all.putAll(options);
        return new Arguments(file.isEmpty() ? saved.file : file, all);
    }

    /** A joined file's own name may hold an equals sign. Where {@code isFile} says so, it is kept from being read as NAME=FILE. */
    public Arguments withPlainJoins(Predicate<String> isFile) {
        Map<Option, List<String>> all = new LinkedHashMap<>(options);
        all.computeIfPresent(
                Option.JOIN,
                (option, words) -> words.stream()
                        .map(word -> isFile.test(word) ? new JoinWord("", word).moved(same -> same) : word)
                        .toList());
        return new Arguments(file, all);
    }

    /** Release 0.2.0 read {@code competing = ["a,b"]} as two labels, which is what it means if no label is spelled so. */
    Arguments withLabelsDivided() {
        Map<Option, List<String>> all = new LinkedHashMap<>(options);
        all.computeIfPresent(
                Option.COMPETING,
                (option, words) -> words.stream()
                        .map(word -> String.join(",", QuotedNames.split(word)))
                        .toList());
        return new Arguments(file, all);
    }

    /** With another path for each of its data files. */
    public Arguments moved(UnaryOperator<String> move) {
        Map<Option, List<String>> all = new LinkedHashMap<>(options);
        all.computeIfPresent(
                Option.JOIN,
                (option, words) -> words.stream()
                        .map(word -> JoinWord.of(word).moved(move))
                        .toList());
        UnaryOperator<String> ofFile = name -> name.isEmpty() || name.equals("-") ? name : move.apply(name);
        all.computeIfPresent(
                Option.BRIDGE, (option, words) -> words.stream().map(ofFile).toList());
        return new Arguments(ofFile.apply(file), all);
    }

    /** The plan's options, as words that no value can break out of. */
    List<String> words() {
        List<String> words = new ArrayList<>();
        planned()
                .forEach((option, values) ->
                        values.forEach(value -> words.add(Spelling.FLAGS.of(option) + "=" + value)));
        return words;
    }

    /** The plan, as a line for the shell. */
    String command() {
        List<String> words = new ArrayList<>(List.of("limen", "analyze", file));
        planned()
                .forEach((option, values) -> values.forEach(value -> words.addAll(
                        option.isSwitch()
                                ? List.of(Spelling.FLAGS.of(option) + (value.equals("true") ? "" : "=false"))
                                : List.of(Spelling.FLAGS.of(option), value))));
        return words.stream()
                .map(word -> SHELL_SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }

    public Map<Option, List<String>> planned() {
        return Maps.filterKeys(options, Option::isPlanned);
    }

    private <B extends Message.Builder> B fill(B message, boolean planned) {
        options.forEach((option, typed) -> {
            if (option.isPlanned() == planned) {
                Values.set(message, option, typed);
            }
        });
        return message;
    }
}
