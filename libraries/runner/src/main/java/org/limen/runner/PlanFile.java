package org.limen.runner;

import com.google.common.base.Ascii;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.files.QuotedNames;
import org.limen.v1.Provenance;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;

/** A plan as a TOML file, whose keys are the flags' names. */
public final class PlanFile {
    private static final long VERSION = 1;
    public static final int LARGEST = 1 << 20;
    private static final String FIRST_LINE =
            "# Written by Limen. To repeat the analysis: limen analyze --plan THIS-FILE";
    private static final Pattern NUMBER = Pattern.compile("(0|-?[1-9]\\d{0,8})|-?(0|[1-9]\\d{0,6})\\.\\d{0,2}[1-9]");

    private PlanFile() {}

    /** Reads TOML, or JSON. The data files stay as it names them. */
    public static Arguments parse(String name, ByteString bytes) {
        InvalidInput.requireAtMost(Option.PLAN.field, bytes.size(), LARGEST, "bytes or more");
        if (!bytes.isValidUtf8()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNREADABLE_FILE, Option.PLAN.field, Text.quote(name) + " is not UTF-8 text");
        }
        String text = bytes.toStringUtf8().replaceFirst("^\uFEFF", "");
        return text.stripLeading().startsWith("{") ? PlanJson.parse(text) : arguments(entries(text));
    }

    /**
     * One key of a plan.
     *
     * @param place starts a message about it
     * @param values absent if one is not text, a number or a truth value
     */
    record Entry(String place, String key, boolean isArray, Optional<List<String>> values) {}

    static Arguments arguments(List<Entry> entries) {
        if (entries.stream()
                .anyMatch(entry -> entry.key().equals("plan-version")
                        && !entry.values().equals(Optional.of(List.of(Long.toString(VERSION)))))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNSUPPORTED_VERSION,
                    Option.PLAN.field,
                    "this release reads plan-version " + VERSION + "; use a later one");
        }
        String file = "";
        Map<Option, List<String>> options = new LinkedHashMap<>();
        for (Entry entry : entries) {
            String key = entry.key();
            if (key.equals("plan-version")) {
                continue;
            }
            List<String> values = entry.values()
                    .orElseThrow(() -> fault(
                            entry.place(),
                            Text.quote(key) + " must be text, a number, true, false or a list of these"));
            Option option = Option.withKey(key).orElse(null);
            if (key.equals("file") && values.size() == 1) {
                file = values.get(0);
            } else if (option == null) {
                throw fault(
                        entry.place(),
                        Text.quote(key) + " is not an option; the nearest is " + Text.quote(nearest(key)));
            } else if (!option.isPlanned()) {
                throw fault(
                        entry.place(),
                        Text.quote(key)
                                + " does not decide the result, so a plan cannot hold it; at a terminal, give it as a flag");
            } else if (entry.isArray() && option.unit == Unit.LABEL && option.isList()) {
                options.put(
                        option,
                        values.stream()
                                .map(label ->
                                        label.contains(",") && !label.contains("\"") ? QuotedNames.quote(label) : label)
                                .toList());
            } else {
                options.put(
                        option, option.isRepeatable() || values.isEmpty() ? values : List.of(String.join(",", values)));
            }
        }
        return new Arguments(file, options);
    }

    /** The name to save under. A plan that somebody wrote, or is running from, is never replaced. */
    static String nameIn(Folder folder, String running) throws IOException {
        String usual = "plan.toml";
        return !folder.names().contains(usual)
                        || (folder.begins(usual, FIRST_LINE) && (running.isEmpty() || !folder.isSame(usual, running)))
                ? usual
                : "plan-as-run.toml";
    }

    /** @param plan with its data files named from where the text will be saved */
    static String write(Arguments plan, Provenance provenance) {
        StringBuilder text = new StringBuilder(FIRST_LINE)
                .append("\n# Options that are not listed had the defaults of release ")
                .append(Text.printable(provenance.getVersion()))
                .append(".\nplan-version = " + VERSION
                        + "\n\n# The data, from this file's folder. The SHA-256 of the columns and rows used was\n# ")
                .append(Text.printable(provenance.getDataDigest()))
                .append("\nfile = ")
                .append(quoted(plan.file().isEmpty() ? "-" : plan.file()))
                .append('\n');
        plan.planned().forEach((option, typed) -> {
            List<String> values = Values.items(option, typed).stream()
                    .map(value -> option.isList() && value.contains(",") ? QuotedNames.quote(value) : value)
                    .map(value -> option.isSwitch() || NUMBER.matcher(value).matches() ? value : quoted(value))
                    .toList();
            text.append("\n# ")
                    .append(Spelling.FLAGS.sentence(option.help))
                    .append('\n')
                    .append(option.key())
                    .append(" = ")
                    .append(values.size() == 1 ? values.get(0) : "[" + String.join(", ", values) + "]")
                    .append('\n');
        });
        return text.toString();
    }

    private static List<Entry> entries(String text) {
        TomlParseResult toml;
        try {
            toml = Toml.parse(text);
        } catch (StackOverflowError e) {
            throw fault("", "it is nested too deeply");
        }
        if (toml.hasErrors()) {
            TomlParseError error = toml.errors().get(0);
            throw fault(
                    line(error.position()),
                    Text.printable(String.valueOf(error.getMessage())) + ". Write name = \"text\", as TOML does");
        }
        return toml.entrySet().stream()
                .map(entry -> {
                    List<Optional<String>> words = (entry.getValue() instanceof TomlArray array
                                    ? array.toList()
                                    : List.of(entry.getValue()))
                            .stream().map(PlanFile::word).toList();
                    return new Entry(
                            line(toml.inputPositionOf(List.of(entry.getKey()))),
                            entry.getKey(),
                            entry.getValue() instanceof TomlArray,
                            words.contains(Optional.<String>empty())
                                    ? Optional.empty()
                                    : Optional.of(words.stream()
                                            .map(Optional::orElseThrow)
                                            .toList()));
                })
                .toList();
    }

    private static String line(@Nullable TomlPosition position) {
        return "line " + (position == null ? 1 : position.line()) + ": ";
    }

    private static Optional<String> word(Object value) {
        return value instanceof Double number
                ? Optional.of(Text.number(number))
                : value instanceof String || value instanceof Long || value instanceof Boolean
                        ? Optional.of(value.toString())
                        : Optional.empty();
    }

    private static String nearest(String key) {
        return Stream.of(Option.values())
                .map(Option::key)
                .min(Comparator.comparingInt(
                        name -> LevenshteinDistance.getDefaultInstance().apply(name, Ascii.truncate(key, 100, ""))))
                .orElseThrow();
    }

    private static String quoted(String text) {
        return "\""
                + Pattern.compile("[\"\\\\]|\\p{Cc}")
                        .matcher(text)
                        .replaceAll(match -> Matcher.quoteReplacement(
                                Character.isISOControl(match.group().charAt(0))
                                        ? String.format(
                                                "\\" + "u%04X",
                                                (int) match.group().charAt(0))
                                        : "\\" + match.group()))
                + "\"";
    }

    static InvalidInput fault(String place, String problem) {
        return InvalidInput.field(InvalidInput.Reason.UNREADABLE_FILE, Option.PLAN.field, place + problem);
    }
}
