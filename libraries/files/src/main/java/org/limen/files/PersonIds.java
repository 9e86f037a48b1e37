package org.limen.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;
import org.limen.files.format.Request;

/** The columns that say who a row is, and what tells one person's rows apart. */
record PersonIds(List<Integer> positions) {
    private static final int MOST_COLUMNS_NAMED = 8;
    private static final int MOST_VALUES_NAMED = 4;

    /** CDISC's USUBJID names a person everywhere, and SUBJID within a study and a site. */
    static PersonIds find(List<String> header, @Nullable String given) {
        if (given != null) {
            return new PersonIds(given.isEmpty() ? List.of() : List.of(Header.find(header, given)));
        }
        List<String> names = Header.search(header, "USUBJID").isPresent()
                ? List.of("USUBJID")
                : Header.search(header, "SUBJID").isPresent()
                        ? List.of("SUBJID", "SITEID", "SITE", "STUDYID")
                        : List.of();
        return new PersonIds(names.stream()
                .flatMapToInt(name -> Header.search(header, name).stream())
                .boxed()
                .toList());
    }

    /** A number for each person, so that no id leaves this process. Absent if nobody appears twice. */
    Optional<double[]> repeated(RawTable table, int[] rows, Consumer<Notice> notices) {
        if (positions.isEmpty()) {
            return Optional.empty();
        }
        IntUnaryOperator blanks = position -> (int) Arrays.stream(rows)
                .filter(row -> Cells.isBlank(table.column(position).text(row)))
                .count();
        int unnamed = blanks.applyAsInt(positions.get(0));
        if (unnamed > 0) {
            notices.accept(new Notice(
                            "IDS_BLANK",
                            Text.quote(table.header().get(positions.get(0))) + " is blank in "
                                    + Text.count(unnamed, "row") + ", each of which counted as a person of its own.")
                    .about(table.header().get(positions.get(0))));
        }
        List<Integer> complete = positions.stream()
                .filter(position -> position.equals(positions.get(0)) || blanks.applyAsInt(position) == 0)
                .toList();
        Map<List<String>, Integer> numbers = new HashMap<>();
        double[] persons = Rows.compute(rows.length, i -> {
            List<String> key = complete.stream()
                    .map(position -> table.column(position).text(rows[i]).toUpperCase(Locale.ROOT))
                    .toList();
            return Cells.isBlank(key.get(0)) ? Double.NaN : numbers.computeIfAbsent(key, person -> numbers.size());
        });
        return Arrays.stream(persons).filter(Double::isFinite).count() > numbers.size()
                ? Optional.of(persons)
                : Optional.empty();
    }

    /**
     * Reads the file again for all the columns of one person's rows.
     *
     * @param measured the positions of the analysis's own columns, which are named only if nothing else differs
     */
    String describe(Source source, Request request, int[] rows, Set<Integer> measured) {
        List<String> header = new ArrayList<>();
        List<Set<String>> cells = new ArrayList<>();
        source.read(request, notice -> {}, records -> {
            header.addAll(records.header());
            header.forEach(name -> cells.add(new LinkedHashSet<>()));
            for (int row = 0; row <= rows[rows.length - 1] && records.next(); row++) {
                for (int c = 0; Arrays.binarySearch(rows, row) >= 0 && c < header.size(); c++) {
                    cells.get(c).add(records.cell(c).text());
                }
            }
        });
        int[] differing = Rows.where(header.size(), c -> cells.get(c).size() > 1);
        boolean others = Arrays.stream(differing).anyMatch(c -> !measured.contains(c));
        String named = Arrays.stream(differing)
                .filter(c -> !others || !measured.contains(c))
                .boxed()
                .sorted(Comparator.comparing(c ->
                        cells.get(c).stream().allMatch(text -> text.isEmpty() || Character.isDigit(text.charAt(0)))))
                .limit(MOST_COLUMNS_NAMED)
                .map(c -> Text.quote(header.get(c)) + " ("
                        + cells.get(c).stream()
                                .limit(MOST_VALUES_NAMED)
                                .map(Text::quote)
                                .collect(Collectors.joining(", "))
                        + (cells.get(c).size() > MOST_VALUES_NAMED ? ", ...)" : ")"))
                .collect(Collectors.joining(", "));
        return Text.quote(cells.get(positions.get(0)).iterator().next()) + " has " + Text.count(rows.length, "row")
                + (named.isEmpty() ? ", which are copies" : ", which differ in " + named);
    }
}
