package org.limen.runner;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limen.files.QuotedNames;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;

/** Mends the names that a comma or a sign divided, once the files show that they are one column's. */
record WholeNames(List<String> columns) {
    private static final Pattern TEST = Pattern.compile("(?is)\\s*([=<>]|!=|\\s(not\\s+)?in\\s).*");
    private static final List<Option> BY_COLUMN = List.of(Option.MISSING, Option.LOWER_LIMIT, Option.UPPER_LIMIT);

    WholeNames {
        columns = columns.stream()
                .map(Cells::strip)
                .filter(name -> !QuotedNames.quote(name).equals(name))
                .toList();
    }

    Arguments mend(Arguments asked) {
        Map<Option, List<String>> options = new LinkedHashMap<>();
        asked.options()
                .forEach((option, words) -> options.put(
                        option, words.stream().map(word -> mend(option, word)).toList()));
        return new Arguments(asked.file(), options);
    }

    private String mend(Option option, String word) {
        return option.unit == Unit.COLUMN && option.isList()
                ? list(word)
                : option.unit == Unit.TEST || BY_COLUMN.contains(option) ? beginning(word) : word;
    }

    /** The longest run of items that is a column's name is taken as that. */
    private String list(String word) {
        List<String> items = QuotedNames.split(word);
        List<String> names = new ArrayList<>();
        for (int from = 0, to; from < items.size(); from = to) {
            to = from + 1;
            for (int end = from + 2; end <= items.size() && !columns.isEmpty(); end++) {
                to = Header.has(columns, String.join(",", items.subList(from, end))) ? end : to;
            }
            names.add(String.join(",", items.subList(from, to)));
        }
        return names.size() == items.size()
                ? word
                : names.stream().map(String::strip).map(QuotedNames::quote).collect(Collectors.joining(","));
    }

    private String beginning(String word) {
        return columns.stream()
                .filter(name -> word.regionMatches(true, 0, name, 0, name.length())
                        && TEST.matcher(word.substring(name.length())).matches())
                .max(Comparator.comparingInt(String::length))
                .map(name -> QuotedNames.quote(word.substring(0, name.length())) + word.substring(name.length()))
                .orElse(word);
    }
}
