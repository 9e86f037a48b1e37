package org.limen.files;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;
import org.limen.files.persons.Labelling;

/** A REDCap export, in which the first column names the record, and each event and each repeat of a form has a row. */
record Redcap(int id, OptionalInt event, OptionalInt instrument) {
    /** An export has its columns' names, or their labels. */
    static Optional<Redcap> of(List<String> header) {
        Function<String, OptionalInt> raw = name -> Header.search(header, "redcap_" + name);
        boolean labelled = Header.has(header, "Repeat Instrument") && Header.has(header, "Repeat Instance");
        OptionalInt event = labelled ? Header.search(header, "Event Name") : raw.apply("event_name");
        OptionalInt instrument = labelled ? Header.search(header, "Repeat Instrument") : raw.apply("repeat_instrument");
        int own = IntStream.concat(event.stream(), instrument.stream()).min().orElse(0);
        // Another program may have put the rows' numbers first, or moved the columns.
        return IntStream.range(0, own)
                .filter(c -> !header.get(c).matches("|X|row\\.names|Unnamed: 0|\\.\\.\\.1"))
                .limit(1)
                .filter(c -> c == own - 1 || JoinKey.isIdLike(header.get(c)))
                .mapToObj(c -> new Redcap(c, event, instrument))
                .findFirst();
    }

    IntStream positions() {
        return IntStream.concat(event.stream(), instrument.stream());
    }

    /** Tests that a position among {@code rows} is no repeat of a form. */
    Optional<IntPredicate> isMainRow(Dataset file, int[] rows) {
        return instrument.stream()
                .<IntPredicate>mapToObj(position ->
                        i -> Cells.isBlank(file.table.column(position).text(rows[i])))
                .findFirst();
    }

    /** Absent if the rows differ neither in event nor in form. */
    Optional<String> wayToOneRow(Dataset file, int[] rows, Labelling persons, Analysed columns) {
        IntFunction<List<String>> kind = i -> positions()
                .mapToObj(position -> file.table.column(position).text(rows[i]))
                .map(text -> Cells.isBlank(text) ? "" : text)
                .toList();
        List<String> main = commonest(Rows.where(rows.length, columns::hasMarker), kind);
        int[] differing = Rows.where(
                main.size(),
                k -> persons.groups().stream()
                        .anyMatch(theirs -> Arrays.stream(theirs)
                                        .mapToObj(i -> kind.apply(i).get(k))
                                        .distinct()
                                        .count()
                                > 1));
        if (differing.length == 0) {
            return Optional.empty();
        }
        int[] positions = positions().toArray();
        BiFunction<String, List<String>, String> filters = (prefix, values) -> Arrays.stream(differing)
                .mapToObj(k -> "{options.where} "
                        + Text.quote(prefix + Cells.strip(file.table.header().get(positions[k])) + "=" + values.get(k)))
                .collect(Collectors.joining(" "));
        int[] eventsElsewhere = Rows.where(
                rows.length, i -> columns.isEvent(i) && !kind.apply(i).equals(main));
        return Optional.of(
                "In a REDCap export, each event and each repeat of a form has a row. "
                        + (eventsElsewhere.length == 0
                                ? "Keep the marker's with " + filters.apply("", main)
                                : "The marker's are kept by " + filters.apply(file.source.alias() + ".", main)
                                        + ", but some events are in others. If one kind of row has everyone's outcome, take it from there with {reading.join} later=FILE "
                                        + filters.apply("later.", commonest(eventsElsewhere, kind))
                                        + ", and begin each column's name with " + Text.quote(file.source.alias() + ".")
                                        + " or 'later.'. Join it once more for covariates that are in a third kind. If the outcome is spread over several rows, sum them up first"));
    }

    private static List<String> commonest(int[] rows, IntFunction<List<String>> kind) {
        return Arrays.stream(rows)
                .mapToObj(kind)
                .collect(Collectors.groupingBy(each -> each, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElseGet(() -> kind.apply(0));
    }
}
