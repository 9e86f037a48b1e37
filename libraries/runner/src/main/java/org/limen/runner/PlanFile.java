package org.limen.runner;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
final class PlanFile {
    private static final long VERSION = 1;
    private static final int LARGEST = 1 << 20;
    private static final String FIRST_LINE =
            "# Written by Limen. To repeat the analysis: limen analyze --plan THIS-FILE";
    private static final Pattern NUMBER = Pattern.compile("(0|-?[1-9]\\d{0,8})|-?(0|[1-9]\\d{0,6})\\.\\d{0,2}[1-9]");

    private PlanFile() {}

    static Arguments read(Path path) {
        TomlParseResult toml = parse(path);
        String file = "";
        Map<Option, List<String>> options = new LinkedHashMap<>();
        for (Map.Entry<String, Object> entry : toml.entrySet()) {
            String key = entry.getKey();
            TomlPosition position = toml.inputPositionOf(List.of(key));
            int line = position == null ? 1 : position.line();
            if (key.equals("plan-version")) {
                continue;
            }
            List<String> values = (entry.getValue() instanceof TomlArray array
                            ? array.toList()
                            : List.of(entry.getValue()))
                    .stream()
                            .map(value -> word(value)
                                    .orElseThrow(() -> fault(
                                            line,
                                            Text.quote(key)
                                                    + " must be text, a number, true, false or a list of these")))
                            .toList();
            Option option = Option.withKey(key).orElse(null);
            if (key.equals("file") && values.size() == 1) {
                file = values.get(0);
            } else if (option == null) {
                throw fault(line, Text.quote(key) + " is not an option; the nearest is " + Text.quote(nearest(key)));
            } else if (!option.isPlanned()) {
                throw fault(line, Text.quote(key) + " does not decide the result, so give it as a flag");
            } else {
                options.put(
                        option, option.isRepeatable() || values.isEmpty() ? values : List.of(String.join(",", values)));
            }
        }
        return new Arguments(file, options).moved(name -> beside(path, name));
    }

    /** The name to save under. A plan that somebody wrote, or is running from, is never replaced. */
    static String nameIn(Path folder, @Nullable Path running) throws IOException {
        Path usual = folder.resolve("plan.toml");
        if (!Files.isRegularFile(usual)) {
            return "plan.toml";
        }
        try (InputStream in = Files.newInputStream(usual)) {
            boolean written = new String(in.readNBytes(FIRST_LINE.length()), StandardCharsets.UTF_8).equals(FIRST_LINE);
            return written && (running == null || !Files.isSameFile(usual, running)) ? "plan.toml" : "plan-as-run.toml";
        }
    }

    /** @param folder where the text will be saved; the data files are named from there */
    static String write(Arguments asked, Path folder, Provenance provenance) throws IOException {
        Path place = Files.createDirectories(folder).toRealPath();
        Arguments plan = asked.moved(name -> from(place, Path.of(name)));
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

    private static TomlParseResult parse(Path path) {
        String text;
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(LARGEST + 1);
            InvalidInput.requireAtMost(Option.PLAN.field, bytes.length, LARGEST, "bytes or more");
            text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (IOException e) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNREADABLE_FILE,
                    Option.PLAN.field,
                    Text.quote(path.toString())
                            + (e instanceof CharacterCodingException ? " is not UTF-8 text" : " cannot be opened"));
        }
        TomlParseResult toml = Toml.parse(text.replaceFirst("^\uFEFF", ""));
        if (toml.hasErrors()) {
            TomlParseError error = toml.errors().get(0);
            throw fault(
                    error.position().line(),
                    Text.printable(String.valueOf(error.getMessage())) + ". Write name = \"text\", as TOML does");
        }
        if (!Objects.requireNonNullElse(toml.get("plan-version"), VERSION).equals(VERSION)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNSUPPORTED_VERSION,
                    Option.PLAN.field,
                    "this release reads plan-version " + VERSION + "; use a later one");
        }
        return toml;
    }

    /** A link keeps its own name, since its columns may go by that; but /dev/stdin does not. A pipe becomes "-". */
    private static String from(Path folder, Path file) {
        try {
            if (!Files.isRegularFile(file)) {
                return "-";
            }
            return folder.relativize(
                            file.startsWith("/dev")
                                    ? file.toRealPath()
                                    : file.toAbsolutePath()
                                            .resolveSibling("")
                                            .toRealPath()
                                            .resolve(file.getFileName()))
                    .toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String beside(Path plan, String file) {
        Path joined = plan.resolveSibling(file);
        try {
            // Through a linked folder, removing ".." by the names alone would lead elsewhere.
            return (Files.isSameFile(joined, joined.normalize()) ? joined.normalize() : joined).toString();
        } catch (IOException e) {
            return joined.toString();
        }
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

    private static InvalidInput fault(int line, String problem) {
        return InvalidInput.field(
                InvalidInput.Reason.UNREADABLE_FILE, Option.PLAN.field, "line " + line + ": " + problem);
    }
}
