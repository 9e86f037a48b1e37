package org.limen.files;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A name that holds a comma, or a sign such as =, stands in double quotes where these would divide it. */
public final class QuotedNames {
    private static final String QUOTED = "\\s*\"((?=(?:[^\",=<>]|\"\")*+[,=<>])(?:[^\"]|\"\")*+)\"\\s*";
    private static final Pattern ITEM = Pattern.compile("\\G(?:" + QUOTED + "|([^,]*))(?:,|$)");
    private static final Pattern LEADING = Pattern.compile("(?s)" + QUOTED + "(.+)");

    private QuotedNames() {}

    /** The name as it must be written. */
    public static String quote(String name) {
        return CharMatcher.anyOf(",=<>").matchesAnyOf(name) ? '"' + name.replace("\"", "\"\"") + '"' : name;
    }

    /** Commas at the end of a list add nothing. */
    public static List<String> split(String list) {
        List<String> items = new ArrayList<>(ITEM.matcher(list)
                .results()
                .map(item -> item.group(1) == null ? item.group(2) : unquote(item.group(1)))
                .toList());
        while (!list.isEmpty()
                && !items.isEmpty()
                && items.get(items.size() - 1).isEmpty()) {
            items.remove(items.size() - 1);
        }
        return items;
    }

    /** The quoted name that a text begins with, if it does, and the rest. */
    public static Optional<Map.Entry<String, String>> leading(String text) {
        Matcher parts = LEADING.matcher(text);
        return parts.matches() ? Optional.of(Map.entry(unquote(parts.group(1)), parts.group(2))) : Optional.empty();
    }

    private static String unquote(String inside) {
        return inside.replace("\"\"", "\"");
    }
}
