package org.limen.runner;

import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value of {@link Option#JOIN}.
 *
 * @param name empty where none is given
 */
public record JoinWord(String name, String file) {
    private static final Pattern NAMED = Pattern.compile("(?s)([^=/\\\\]+)=(.+)");

    public static JoinWord of(String word) {
        Matcher parts = NAMED.matcher(word);
        return parts.matches() ? new JoinWord(parts.group(1).strip(), parts.group(2)) : new JoinWord("", word);
    }

    /** The word for the same file, at the path that {@code move} gives. */
    String moved(UnaryOperator<String> move) {
        String path = file.equals("-") ? file : move.apply(file);
        return name.isEmpty() ? (NAMED.matcher(path).matches() ? "./" : "") + path : name + "=" + path;
    }
}
