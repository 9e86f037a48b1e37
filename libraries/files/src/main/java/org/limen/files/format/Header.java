package org.limen.files.format;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.support.Limits;

/** Finds the header, and the wanted columns in it, whatever their letter case and spacing. */
public final class Header {
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\h_]+");

    /** What a wanted name adds to a score. */
    static final long NAMED = 1_000_000;

    private Header() {}

    /** How well a row would serve as the header: by the wanted names that it has, then by its filled cells. */
    static long score(List<String> cells, List<String> wanted) {
        Set<String> keys = cells.stream().map(Header::key).collect(Collectors.toSet());
        return wanted.stream().filter(name -> keys.contains(key(name))).count() * NAMED
                + cells.stream().filter(cell -> !cell.isBlank()).count();
    }

    /**
     * Which of a file's first rows is the header: the first with the most wanted names, or, if none has any, the first
     * that is about as wide as the table.
     */
    static int locate(List<List<String>> rows, List<String> wanted) {
        long[] scores = rows.stream().mapToLong(row -> score(row, wanted)).toArray();
        long named = Arrays.stream(scores).max().orElseThrow() / NAMED;
        if (named > 0) {
            return Rows.where(scores.length, r -> scores[r] / NAMED == named)[0];
        }
        long[] sorted = rows.stream()
                .mapToLong(row -> row.stream().filter(cell -> !cell.isBlank()).count())
                .filter(count -> count > 0)
                .sorted()
                .toArray();
        long usual = sorted.length == 0 ? 0 : sorted[sorted.length * 3 / 4];
        return IntStream.range(0, rows.size())
                .filter(r -> {
                    long names = rows.get(r).stream()
                            .filter(cell -> !cell.isBlank())
                            .distinct()
                            .count();
                    return names > 0 && names * 3 >= usual * 2;
                })
                .findFirst()
                .orElse(0);
    }

    /** The column's position, if exactly one has this name. */
    public static OptionalInt search(List<String> header, String name) {
        int[] found = Rows.where(header.size(), c -> key(header.get(c)).equals(key(name)));
        return found.length == 1 ? OptionalInt.of(found[0]) : OptionalInt.empty();
    }

    public static boolean has(List<String> header, String name) {
        return header.stream().anyMatch(cell -> isSameName(cell, name));
    }

    public static boolean isSameName(String one, String other) {
        return key(one).equals(key(other));
    }

    static boolean hasAll(List<String> cells, List<String> wanted) {
        return score(cells, wanted) / NAMED == wanted.size();
    }

    public static int find(List<String> header, String name) {
        int[] exact = Rows.where(header.size(), c -> Cells.strip(header.get(c)).equals(name));
        int[] found = exact.length > 0
                ? exact
                : Rows.where(header.size(), c -> key(header.get(c)).equals(key(name)));
        if (found.length > 1) {
            throw InvalidInput.column(
                    InvalidInput.Reason.DUPLICATE,
                    name,
                    "columns " + (found[0] + 1) + " and " + (found[1] + 1) + " of the file both have this name");
        }
        if (found.length == 0) {
            throw absent(header, name);
        }
        return found[0];
    }

    /** The refusal of a name that the header lacks. */
    public static InvalidInput absent(List<String> header, String name) {
        String nearest = header.stream()
                .filter(cell -> !cell.isBlank() && cell.length() <= Limits.MAX_NAME_LENGTH)
                .min(Comparator.comparingInt(
                        cell -> LevenshteinDistance.getDefaultInstance().apply(key(cell), key(name))))
                .orElse("");
        return InvalidInput.about(
                InvalidInput.Reason.UNKNOWN_COLUMN,
                name,
                -1,
                "the table has no column " + Text.quote(name)
                        + (nearest.isEmpty() ? "" : "; the nearest is " + Text.quote(nearest))
                        + (name.contains(",") && !nearest.contains(",")
                                ? ". If the comma is meant to divide names, give them apart"
                                : ""));
    }

    static void warnOfTitle(long linesAbove, Consumer<Notice> notices) {
        if (linesAbove > 0) {
            notices.accept(new Notice(
                    "TITLE_SKIPPED",
                    "The header is on line " + (linesAbove + 1) + "; what stands above it was skipped."));
        }
    }

    private static String key(String name) {
        return SEPARATORS
                .matcher(Normalizer.normalize(Cells.strip(name), Normalizer.Form.NFKC))
                .replaceAll(" ")
                .toLowerCase(Locale.ROOT);
    }
}
