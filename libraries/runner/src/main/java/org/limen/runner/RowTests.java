package org.limen.runner;

import com.google.common.base.Splitter;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.files.QuotedNames;
import org.limen.support.Filters;
import org.limen.v1.Cut;
import org.limen.v1.Filter;

/** Parses the text that a filter or a cut is written as. */
final class RowTests {
    /** The first sign divides, so that a label may hold one, as in {@code AGEGR1=>=65}. */
    private static final Pattern SIGNED = Pattern.compile("(?s)(.+?)(!=|<=|>=|=|<|>)(.*)");

    private static final Pattern LISTED = Pattern.compile("(?is)([^=]+)\\s(?<!\\snot\\s)(not\\s+)?in\\s+(.*)");
    /** A column's own name may hold a sign, as in {@code age>65=Y}. */
    private static final Pattern EQUALITY = Pattern.compile("(?s)([^=]*[^=<>!])(=)(.*)");

    private RowTests() {}

    static Filter filter(String field, String text) {
        Optional<Map.Entry<String, String>> quoted = QuotedNames.leading(text);
        if (quoted.isPresent()) {
            return filter(field, "COL " + quoted.get().getValue()).toBuilder()
                    .setColumn(quoted.get().getKey())
                    .build();
        }
        Matcher signed = EQUALITY.matcher(text).matches() ? EQUALITY.matcher(text) : SIGNED.matcher(text);
        Matcher listed = LISTED.matcher(text);
        // In "AGEGR1 in <18,>=65" the signs are the labels'; in "age in years>=65" the word is the column's.
        if (listed.matches()
                && (!signed.matches()
                        || signed.start(2) <= listed.start(3)
                        || listed.group(3).contains(","))) {
            return Filters.write(new Condition(
                    listed.group(1).strip(),
                    listed.group(2) == null ? Condition.Comparison.IN : Condition.Comparison.NOT_IN,
                    values(listed.group(3).strip())));
        }
        if (!signed.matches()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    field,
                    Text.quote(text)
                            + " is not of the form COL=VALUE, COL>=VALUE or 'COL in A,B'; quote < and > for the shell");
        }
        return Filters.write(new Condition(
                signed.group(1).strip(),
                Arrays.stream(Condition.Comparison.values())
                        .filter(comparison -> comparison.sign.equals(signed.group(2)))
                        .findFirst()
                        .orElseThrow(),
                List.of(signed.group(3).strip())));
    }

    /** The inverse of {@link #values}. */
    static String list(List<String> values) {
        return values.stream()
                .map(value -> '"' + value.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(","));
    }

    /** As a line of CSV, so that quotation marks protect a comma. */
    private static List<String> values(String list) {
        return CsvReader.builder()
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(list.replaceFirst("^\\(([^()]*)\\)$", "$1"))
                .stream()
                .flatMap(line -> line.getFields().stream())
                .map(String::strip)
                .toList();
    }

    static Cut cut(String text) {
        int equals = text.lastIndexOf('=');
        Cut.Builder cut = Cut.newBuilder()
                .setColumn(text.substring(0, Math.max(0, equals)).strip());
        for (String edge : Splitter.on(',').trimResults().split(text.substring(equals + 1))) {
            cut.addEdges(Condition.number(edge)
                    .filter(number -> equals > 0)
                    .orElseThrow(() -> InvalidInput.field(
                            InvalidInput.Reason.OUT_OF_RANGE,
                            "options.cuts",
                            Text.quote(text) + " is not of the form COL=EDGE or COL=EDGE,EDGE")));
        }
        return cut.build();
    }
}
