package org.limen.files;

import com.google.common.base.Strings;
import com.google.common.collect.Iterables;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.files.ReadOptions.Use;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;
import org.limen.files.format.Request;
import org.limen.files.persons.Survey;

/** One file of an analysis, with the columns that it has of those named. */
final class Dataset {

    final Source source;
    final RawTable table;
    /** By the names that the user wrote. */
    final Map<String, Integer> positions = new LinkedHashMap<>();

    PersonIds ids = PersonIds.NONE;

    private final ReadOptions options;
    private final boolean alone;
    private final Request request;
    private @Nullable Survey survey;

    /** @param all the analysis's files, the first being the cohort */
    Dataset(Source source, List<Source> all, ReadOptions options, Consumer<Notice> notices) {
        this.source = source;
        this.options = options;
        alone = all.size() == 1;
        request = request(source, all, options);
        try {
            table = RawTable.read(
                    source,
                    request,
                    header -> choose(header, source == all.get(0)),
                    records -> survey().ifPresent(each -> each.add(records)),
                    notice -> notices.accept(notice.prefixed(heading())));
        } catch (InvalidInput fault) {
            throw alone || !fault.fieldPath().isEmpty() ? fault : fault.prefixed(heading());
        }
        if (table.rows() == 0) {
            throw InvalidInput.of(InvalidInput.Reason.NO_ROWS, heading() + "the file has a header but no rows");
        }
    }

    /**
     * What to look for in one file: the columns that are not prefixed with another file's name and, in a joined workbook, the
     * sheet that is named like the join.
     */
    static Request request(Source source, List<Source> all, ReadOptions options) {
        Request own = options.notation().request(options.names());
        if (all.size() == 1) {
            return own;
        }
        List<String> names = Stream.concat(
                        own.columns().stream(),
                        Stream.of(Objects.requireNonNullElse(Strings.emptyToNull(options.id()), "USUBJID")))
                .flatMap(name -> within(source, name)
                        .or(() -> Optional.of(name)
                                .filter(plain -> all.stream()
                                        .allMatch(other -> within(other, plain).isEmpty())))
                        .stream())
                .toList();
        boolean first = source == all.get(0);
        return new Request(
                names,
                first ? own.sheet() : source.alias(),
                own.encoding(),
                column -> Stream.of(column, source.alias() + "." + column)
                        .flatMap(name -> own.codes().apply(name).stream())
                        .toList(),
                !first || own.sheet() == null);
    }

    /** The name that tells a column from those of other files. */
    String fullName(int position) {
        return (alone ? "" : source.alias() + ".") + Cells.strip(table.header().get(position));
    }

    /** Absent in a joined file, and where the check of people is turned off. */
    Optional<Survey> survey() {
        return Optional.ofNullable(survey);
    }

    /** For a position in {@code rows}, tests whether the same person has a row at one of the positions {@code kept}. */
    IntPredicate isStillThere(int[] rows, int[] kept) {
        Stream<double[]> columns = ids.positions().isEmpty()
                ? survey().stream()
                        .flatMap(each -> each.ids(rows).values().stream())
                        .filter(cells -> kept.length >= Survey.MANY_LABELS
                                && Stats.distinct(Arrays.stream(Rows.pick(cells, kept))
                                                        .filter(Double::isFinite)
                                                        .toArray())
                                                .length
                                        == kept.length)
                : ids.repeated(table, rows, notice -> {}).stream();
        return columns.<IntPredicate>map(cells -> {
                    double[] staying = Arrays.stream(Rows.pick(cells, kept))
                            .filter(Double::isFinite)
                            .sorted()
                            .toArray();
                    return i -> Arrays.binarySearch(staying, cells[i]) >= 0;
                })
                .reduce(i -> false, IntPredicate::or);
    }

    /** Frees a column's memory, unless it says who or what a row is. */
    void forget(String name) {
        int position = position(name);
        if (!ids.positions().contains(position)
                && ids.redcap().stream().flatMapToInt(Redcap::positions).noneMatch(own -> own == position)) {
            table.forget(position);
        }
    }

    int position(String name) {
        return Objects.requireNonNull(positions.get(name));
    }

    FileRows rows(int[] rows) {
        return new FileRows(table, rows, i -> place(rows[i]));
    }

    String place(int row) {
        return table.place(row) + (alone ? "" : " of " + Text.printable(source.name()));
    }

    String describe(int idPosition, int[] rows) {
        return source.canBeReadAgain()
                ? RowDifferences.describe(source, request, idPosition, rows, this::fullName, this::isMeasured)
                : "see " + place(rows[0]) + " and " + place(rows[1]);
    }

    private boolean isMeasured(int position) {
        return options.columns().keySet().stream().anyMatch(name -> Objects.equals(positions.get(name), position));
    }

    private String heading() {
        return alone ? "" : Text.printable(source.name()) + ": ";
    }

    private static Optional<String> within(Source source, String name) {
        String prefix = source.alias() + ".";
        return name.regionMatches(true, 0, prefix, 0, prefix.length())
                ? Optional.of(name.substring(prefix.length()))
                : Optional.empty();
    }

    private Map<Integer, Integer> choose(List<String> header, boolean isCohort) {
        for (String name : Iterables.concat(options.names(), options.namesInNotation())) {
            Stream.concat(alone ? Stream.empty() : within(source, name).stream(), Stream.of(name))
                    .filter(own -> alone || Header.has(header, own))
                    .findFirst()
                    .ifPresent(own -> positions.put(name, Header.find(header, own)));
        }
        String id = options.id();
        if (!alone
                && id != null
                && !id.isEmpty()
                && !PersonIds.names(header, id).stream().allMatch(name -> Header.has(header, name))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNKNOWN_COLUMN,
                    "reading.id",
                    Text.printable(source.name()) + " has no column " + Text.quote(id)
                            + "; the person's id needs the same name in every file");
        }
        ids = PersonIds.find(header, id);
        Map<Integer, Integer> spellings = new HashMap<>();
        BiConsumer<@Nullable Integer, Boolean> want = (position, typed) -> {
            if (position != null) {
                spellings.merge(position, typed ? Integer.MAX_VALUE : 0, Math::max);
            }
        };
        options.names().forEach(name -> want.accept(positions.get(name), options.keepsSpelling(name)));
        ids.positions().forEach(position -> want.accept(position, true));
        ids.redcap().ifPresent(export -> export.positions().forEach(position -> want.accept(position, true)));
        if (isCohort && !"".equals(id)) {
            survey = survey(header.size());
        }
        if (!alone) {
            JoinKey.candidates(header).forEach(position -> want.accept(position, true));
        }
        return spellings;
    }

    private Survey survey(int width) {
        OptionalInt time = options.named(Use.TIME).stream()
                .filter(name -> positions.containsKey(name)
                        && options.response().start().isEmpty())
                .mapToInt(this::position)
                .findFirst();
        Integer cluster = positions.get(options.design().cluster());
        // Where the people are named, only the start of a row's interval is left to look for.
        return new Survey(
                Rows.where(
                        width,
                        c -> (ids.positions().isEmpty() || time.isPresent())
                                && (!isMeasured(c) || Objects.equals(cluster, c))),
                time,
                ids.positions().isEmpty());
    }
}
