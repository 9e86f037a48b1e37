package org.limen.gateway.files;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.work.Cancellation;
import org.limen.files.Source;
import org.limen.files.format.Allowance;
import org.limen.report.ResultFiles;
import org.limen.runner.Arguments;
import org.limen.runner.FilePieces;
import org.limen.runner.JoinWord;
import org.limen.runner.Option;
import org.limen.runner.PlanFile;
import org.limen.runner.PlanMessage;
import org.limen.support.Limits;
import org.limen.v1.FilePiece;
import org.limen.v1.ResultFile;
import org.limen.v1.Table;
import org.limen.v1.Upload;

/** One call's files. A name in a plan is looked up here, and nowhere else. */
final class Uploads {
    static final int MOST_FILES = 32;
    private static final int LONGEST_NAME = 1_024;

    /** JSON takes about this many times its size once it is parsed. */
    private static final int JSON_GROWTH = 24;

    private final Map<String, ByteString> files;
    private final Limits limits;
    private final Allowance allowance;

    /** @param otherBytes what else the request holds */
    Uploads(List<FilePiece> pieces, long otherBytes, Limits limits, Cancellation call) {
        this.limits = limits;
        files = FilePieces.joined(pieces);
        InvalidInput.requireAtMost("files", files.size(), MOST_FILES, "files");
        for (String name : files.keySet()) {
            if (name.equals("-")
                    || name.length() > LONGEST_NAME
                    || CharMatcher.javaIsoControl().matchesAnyOf(name)) {
                throw InvalidInput.of(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        Text.quote(name) + " cannot be a file's name; give it one such as trial.csv");
            }
        }
        allowance = Allowance.ofUploads(limits, otherBytes + bytes(), Allowance.UPLOAD_TIME, call);
    }

    Set<String> names() {
        return files.keySet();
    }

    long bytes() {
        return files.values().stream().mapToLong(ByteString::size).sum();
    }

    ByteString content(String name) {
        return Objects.requireNonNull(files.get(find(name)));
    }

    Source source(JoinWord word, Optional<Table> frame) {
        return Source.uploaded(
                word.file(),
                word.name(),
                word.file().equals("-") && frame.isPresent() ? ByteString.EMPTY : content(word.file()),
                frame,
                allowance);
    }

    ResultFile result(String name) {
        InvalidInput.requireAtMost(Text.quote(name), content(name).size(), limits.callBytes() / JSON_GROWTH, "bytes");
        return ResultFiles.parse(name, content(name).toStringUtf8());
    }

    /** The plan that an upload spells; an empty one if it has none. */
    Arguments plan(Upload upload) {
        return (upload.hasPlan()
                        ? PlanMessage.arguments(upload.getPlan())
                        : PlanFile.parse("plan", upload.getPlanTextBytes()))
                .withPlainJoins(files::containsKey);
    }

    /** A plan that uses every file, with the first that has no other use as its data if it names none. */
    Arguments whole(Arguments plan) {
        if (files.isEmpty()) {
            throw InvalidInput.of(InvalidInput.Reason.MISSING_FIELD, "no file was sent; send the data with the plan");
        }
        Arguments named = resolved(plan);
        Set<String> unused = new LinkedHashSet<>(files.keySet());
        named.moved(name -> {
            unused.remove(find(name));
            return name;
        });
        if (named.file().isEmpty() || named.file().equals("-")) {
            named = new Arguments(
                    unused.stream()
                            .findFirst()
                            .orElseThrow(
                                    () -> InvalidInput.of(
                                            InvalidInput.Reason.MISSING_FIELD,
                                            "every file is named by {reading.join} or {reading.bridge}; send the cohort's file too")),
                    named.options());
            unused.remove(named.file());
        }
        if (!unused.isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    Option.JOIN.field,
                    "the plan does not use the file "
                            + Text.quote(unused.iterator().next())
                            + "; name it here or in {reading.bridge}, or do not send it");
        }
        return named;
    }

    /** With each data file under the name of its upload. */
    Arguments resolved(Arguments plan) {
        Map<String, String> callers = new HashMap<>();
        return plan.moved(name -> {
            String found = find(name);
            String other = callers.putIfAbsent(found, name);
            if (other != null && !parts(other).equals(parts(name))) {
                throw InvalidInput.of(
                        InvalidInput.Reason.DUPLICATE,
                        Text.quote(other) + " and " + Text.quote(name) + " would both be the upload "
                                + Text.quote(found) + "; send each under its name in the plan");
            }
            return found;
        });
    }

    /** Browsers and curl send a name without its folder, so one name may be the other's end. */
    private String find(String name) {
        if (files.containsKey(name)) {
            return name;
        }
        List<String> wanted = parts(name);
        List<String> found = files.keySet().stream()
                .filter(sent -> endsAlike(parts(sent), wanted))
                .toList();
        if (found.size() == 1) {
            return found.get(0);
        }
        throw InvalidInput.of(
                found.isEmpty() ? InvalidInput.Reason.UNREADABLE_FILE : InvalidInput.Reason.DUPLICATE,
                (found.isEmpty() ? "no file" : "more than one file") + " that was sent goes by the name "
                        + Text.quote(name)
                        + ", and a gateway opens no other. "
                        + (files.isEmpty()
                                ? "Send it"
                                : "It has "
                                        + files.keySet().stream()
                                                .map(Text::quote)
                                                .collect(Collectors.joining(", "))));
    }

    private static boolean endsAlike(List<String> one, List<String> other) {
        int shared = Math.min(one.size(), other.size());
        return shared > 0
                && Lists.reverse(one)
                        .subList(0, shared)
                        .equals(Lists.reverse(other).subList(0, shared));
    }

    private static List<String> parts(String name) {
        return Splitter.on(CharMatcher.anyOf("/\\"))
                .omitEmptyStrings()
                .splitToStream(name)
                .filter(part -> !part.equals("."))
                .toList();
    }
}
