package org.limen.files;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.files.format.Header;
import org.limen.v1.JoinedFile;

/** The cohort's file and those that are joined to it, as one table with the cohort's rows. */
final class Datasets {
    final Dataset cohort;
    /** The filters that choose the cohort's rows. The others have picked those of a joined file. */
    final List<Condition> filters;

    private final ReadOptions options;
    private final Consumer<Notice> notices;
    private final List<Dataset> all;
    private final Map<Dataset, Join> joins = new LinkedHashMap<>();

    Datasets(List<Source> sources, ReadOptions options, Consumer<Notice> notices) {
        this.options = options;
        this.notices = notices;
        checkNames(sources);
        all = sources.stream()
                .map(source -> new Dataset(source, sources, options, notices))
                .toList();
        cohort = all.get(0);
        Stream.concat(options.names().stream(), options.namesInNotation().stream())
                .forEach(this::requireKnown);
        refuseTwoSpellings();
        options.names().stream()
                .filter(name -> owner(name) != cohort && holders(name).size() > 1)
                .findFirst()
                .ifPresent(name -> {
                    throw shared(name, "");
                });
        filters = filtersOf(cohort);
        all.stream().skip(1).forEach(file -> joins.put(file, join(file)));
        options.names().forEach(this::compareCopies);
    }

    /** Where a column's cells are for these rows of the cohort. */
    FileRows rows(String name, int[] rows) {
        Join join = joins.get(owner(name));
        return join == null ? cohort.rows(rows) : join.rows(rows);
    }

    FileColumn column(String name, int[] rows) {
        return column(owner(name), name, rows(name, rows));
    }

    /** Of a name that several files have, the cohort's is meant. */
    Dataset owner(String name) {
        return holders(name).stream().findFirst().orElse(cohort);
    }

    /** Checks the joins in the rows that are analysed. */
    List<JoinedFile> checkJoins(int[] rows) {
        return joins.values().stream().map(join -> join.check(rows)).toList();
    }

    private FileColumn column(Dataset file, String name, FileRows rows) {
        return new FileColumn(name, rows, file.position(name), options.notation(), notices);
    }

    private List<Dataset> holders(String name) {
        return all.stream().filter(file -> file.positions.containsKey(name)).toList();
    }

    private List<Condition> filtersOf(Dataset file) {
        return RowFilter.inOrder(options.where()).stream()
                .filter(filter ->
                        file == (RowFilter.comparesWithStart(filter, options) ? cohort : owner(filter.column())))
                .toList();
    }

    private Join join(Dataset file) {
        List<Condition> own = filtersOf(file);
        if (!own.isEmpty()
                && Stream.concat(options.columns().keySet().stream(), options.response().startColumn().stream())
                        .noneMatch(name -> owner(name) == file)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "options.where",
                    own.get(0).describe() + " would change nothing: it picks rows of "
                            + Text.printable(file.source.name())
                            + ", which gives no column to the analysis, and nobody leaves the cohort by a join. To choose people by that file, give it first, and join the others to it");
        }
        List<int[]> stages = new ArrayList<>(List.of(Rows.all(file.table.rows())));
        for (Condition filter : own) {
            if (options.columns().containsKey(filter.column())
                    && !filter.values().equals(List.of(""))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "options.where",
                        filter.describe()
                                + " would leave nobody out: it would only blank that column's other values, which biases the risk. "
                                + "Choose people by a column of the first file, or give "
                                + Text.printable(file.source.name()) + " first if it lists everyone");
            }
            FileRows rows = file.rows(stages.get(stages.size() - 1));
            stages.add(Rows.pick(
                    rows.rows(),
                    new RowFilter(options, name -> column(file, name, rows), notices)
                            .apply(filter)
                            .kept()));
        }
        return new Join(cohort, file, JoinKey.of(cohort, file, options.id()), own, stages, notices);
    }

    private static void checkNames(List<Source> sources) {
        Set<String> seen = new HashSet<>();
        for (Source source : sources) {
            if (!seen.add(source.alias().toLowerCase(Locale.ROOT))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.DUPLICATE,
                        "reading.join",
                        "two files go by the name " + Text.quote(source.alias()) + "; give each its own, as NAME=FILE");
            }
        }
        if (sources.stream().filter(Source::isStandardInput).count() > 1) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "reading.join",
                    "only one file can come from standard input");
        }
    }

    private void requireKnown(String name) {
        if (holders(name).isEmpty()) {
            boolean full = name.contains(".");
            throw Header.absent(
                    all.stream()
                            .flatMap(file -> IntStream.range(
                                            0, file.table.header().size())
                                    .mapToObj(c -> full
                                            ? file.fullName(c)
                                            : file.table.header().get(c)))
                            .toList(),
                    name);
        }
    }

    /** Options such as {@code --missing AGE=999} go by name, so they would miss a column that is also called adsl.AGE. */
    private void refuseTwoSpellings() {
        Map<String, Dataset> owners = Maps.toMap(options.names(), this::owner);
        for (String name : Iterables.concat(owners.keySet(), options.namesInNotation())) {
            for (Map.Entry<String, Dataset> owned : owners.entrySet()) {
                String other = owned.getKey();
                Dataset file = owned.getValue();
                boolean parts =
                        options.columns().containsKey(name) && options.columns().containsKey(other);
                if (Objects.equals(file.positions.get(name), file.position(other))
                        && (parts ? !name.equals(other) : !Header.isSameName(name, other))) {
                    throw InvalidInput.of(
                            InvalidInput.Reason.DUPLICATE,
                            "one column is named in two spellings, " + Text.quote(name) + " and " + Text.quote(other)
                                    + "; use one throughout the command");
                }
            }
        }
    }

    /** ADaM data sets repeat ADSL's columns. Where every copy agrees with the cohort's, there is nothing to choose. */
    private void compareCopies(String name) {
        for (Join join : joins.values()) {
            if (owner(name) != cohort
                    || !join.file.positions.containsKey(name)
                    || join.key.positions(cohort).contains(cohort.position(name))) {
                continue;
            }
            int[] rows = Rows.all(cohort.table.rows());
            FileColumn own = column(name, rows);
            FileColumn copy = column(join.file, name, join.rows(rows));
            int other = own.first(i -> !copy.isBlank(i)
                    && !copy.shown(i).equals(own.shown(i))
                    && copy.numeral(i).withPoint() != own.numeral(i).withPoint());
            if (other >= 0) {
                throw shared(
                        name,
                        ", and they differ: " + own.place(other) + " has " + Text.quote(own.shown(other)) + ", and "
                                + copy.place(other) + " has " + Text.quote(copy.shown(other)));
            }
            notices.accept(new Notice(
                            "JOIN_SHARED_COLUMN",
                            Text.quote(name) + " is in " + Text.printable(join.file.source.name())
                                    + " too, with the same values. It was taken as "
                                    + Text.quote(cohort.fullName(cohort.position(name))) + ".")
                    .about(name));
        }
    }

    private InvalidInput shared(String name, String difference) {
        return InvalidInput.column(
                InvalidInput.Reason.DUPLICATE,
                name,
                "several files have it" + difference + ". Say which is meant: "
                        + holders(name).stream()
                                .map(file -> Text.quote(file.fullName(file.position(name))))
                                .collect(Collectors.joining(" or ")));
    }
}
