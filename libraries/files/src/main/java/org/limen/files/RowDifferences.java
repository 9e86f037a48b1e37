package org.limen.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Request;

/** Says what tells one person's rows apart. It reads the file again, for all of its columns. */
final class RowDifferences {
    private static final int MOST_COLUMNS_NAMED = 8;
    private static final int MOST_VALUES_NAMED = 4;

    private RowDifferences() {}

    /** @param isMeasured finds the analysis's own columns, which are named only if nothing else differs */
    static String describe(
            Source source,
            Request request,
            int idPosition,
            int[] rows,
            IntFunction<String> names,
            IntPredicate isMeasured) {
        List<Set<String>> cells = new ArrayList<>();
        source.read(request, notice -> {}, records -> {
            records.header().forEach(name -> cells.add(new LinkedHashSet<>()));
            for (int row = 0; row <= rows[rows.length - 1] && records.next(); row++) {
                for (int c = 0; Arrays.binarySearch(rows, row) >= 0 && c < cells.size(); c++) {
                    cells.get(c).add(records.cell(c).text());
                }
            }
        });
        int[] differing = Rows.where(cells.size(), c -> cells.get(c).size() > 1);
        boolean others = Arrays.stream(differing).anyMatch(c -> !isMeasured.test(c));
        String named = Arrays.stream(differing)
                .filter(c -> !others || !isMeasured.test(c))
                .boxed()
                .sorted(Comparator.comparing(c ->
                        cells.get(c).stream().allMatch(text -> text.isEmpty() || Character.isDigit(text.charAt(0)))))
                .limit(MOST_COLUMNS_NAMED)
                .map(c -> Text.quote(names.apply(c)) + " ("
                        + cells.get(c).stream()
                                .limit(MOST_VALUES_NAMED)
                                .map(Text::quote)
                                .collect(Collectors.joining(", "))
                        + (cells.get(c).size() > MOST_VALUES_NAMED ? ", ...)" : ")"))
                .collect(Collectors.joining(", "));
        return Text.quote(cells.get(idPosition).iterator().next()) + " has " + Text.count(rows.length, "row")
                + (named.isEmpty() ? ", which are copies" : ", which differ in " + named);
    }
}
