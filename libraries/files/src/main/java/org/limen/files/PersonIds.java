package org.limen.files;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;

/** The columns that say who a row is. */
record PersonIds(List<Integer> positions, Optional<Redcap> redcap) {
    static final PersonIds NONE = new PersonIds(List.of(), Optional.empty());
    static final List<String> SUBJID = List.of("SUBJID", "SITEID", "SITE", "STUDYID");

    /** CDISC's USUBJID names a person everywhere, and SUBJID within a study and a site. REDCap has its own. */
    static PersonIds find(List<String> header, @Nullable String given) {
        if (given != null) {
            return given.isEmpty()
                    ? NONE
                    : new PersonIds(
                            names(header, given).stream()
                                    .map(name -> Header.find(header, name))
                                    .toList(),
                            Redcap.of(header));
        }
        List<String> names = Header.search(header, "USUBJID").isPresent()
                ? List.of("USUBJID")
                : Header.search(header, "SUBJID").isPresent() ? SUBJID : List.of();
        Optional<Redcap> redcap = Redcap.of(header);
        return new PersonIds(
                names.isEmpty()
                        ? redcap.map(Redcap::id).stream().toList()
                        : names.stream()
                                .flatMapToInt(name -> Header.search(header, name).stream())
                                .boxed()
                                .toList(),
                redcap);
    }

    /** The user may name several columns, such as a site and a number within it. */
    static List<String> names(List<String> header, String given) {
        return Header.has(header, given)
                ? List.of(given)
                : QuotedNames.split(given).stream().map(String::strip).toList();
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
}
