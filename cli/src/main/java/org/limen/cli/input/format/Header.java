package org.limen.cli.input.format;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.support.Limits;

/** Finds the header, and the wanted columns in it, whatever their letter case and spacing. */
public final class Header {
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\h_]+");

    private Header() {}

    /** How well a row would serve as the header: by the wanted names that it has, then by its filled cells. */
    public static long score(List<String> cells, List<String> wanted) {
        Set<String> keys = cells.stream().map(Header::key).collect(Collectors.toSet());
        return wanted.stream().filter(name -> keys.contains(key(name))).count() * 1_000_000
                + cells.stream().filter(cell -> !cell.isBlank()).count();
    }

    public static boolean hasAll(List<String> cells, List<String> wanted) {
        return score(cells, wanted) / 1_000_000 == wanted.size();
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
            String nearest = header.stream()
                    .filter(cell -> !cell.isBlank() && cell.length() <= Limits.MAX_NAME_LENGTH)
                    .min(Comparator.comparingInt(
                            cell -> LevenshteinDistance.getDefaultInstance().apply(key(cell), key(name))))
                    .orElse("");
            throw InvalidInput.of(
                    InvalidInput.Reason.UNKNOWN_COLUMN,
                    "the file has no column " + Text.quote(name)
                            + (nearest.isEmpty() ? "" : "; the nearest is " + Text.quote(nearest)));
        }
        return found[0];
    }

    public static void remarkOnTitle(long linesAbove, Consumer<Remark> remarks) {
        if (linesAbove > 0) {
            remarks.accept(new Remark(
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
