package org.limen.core.message;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A message names an option by its field, in braces, as in {@code "name the strata in {options.sampling_strata}"}. It then
 * travels without the braces, beside a list of those fields, so that each front can spell them in its own way.
 */
public final class Sentence {
    private static final Pattern FIELD = Pattern.compile("\\{((?:options|roles|reading|style|run)\\.[a-z0-9_.]+)}");

    private Sentence() {}

    public static String plain(String marked) {
        return FIELD.matcher(marked).replaceAll("$1");
    }

    public static List<String> fields(String marked) {
        return FIELD.matcher(marked)
                .results()
                .map(found -> found.group(1))
                .distinct()
                .toList();
    }
}
