package org.limen.files;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Condition;
import org.limen.core.table.Variable;
import org.limen.files.ReadOptions.Use;
import org.limen.support.Tables;
import org.limen.v1.FigureStyle;
import org.limen.v1.JoinedFile;
import org.limen.v1.Table;

/** The wanted columns of a file, in the rows that pass the filters. The other rows are neither checked nor kept. */
public final class DataFile {
    private static final String PERSON = "(person)";

    private final ReadOptions options;
    private final Set<Notice> notices = new LinkedHashSet<>();
    private final Datasets files;
    private final List<Variable> variables = new ArrayList<>();
    private final FigureStyle.Builder assayLimits = FigureStyle.newBuilder();
    private final List<JoinedFile> joins;
    private int[] rows;
    private boolean startIsDate;
    private final int rowsLeftOut;
    private Optional<RepeatedPeople> repeated = Optional.empty();

    private DataFile(List<Source> sources, ReadOptions options) {
        this.options = options;
        files = new Datasets(sources, options, notices::add);
        rows = Rows.all(files.cohort.table.rows());
        filter();
        rowsLeftOut = files.cohort.table.rows() - rows.length;
        joins = files.checkJoins(rows);
        interpret();
    }

    /** The first source is the cohort, and the others are joined to it. */
    public static DataFile read(List<Source> sources, ReadOptions options) {
        return new DataFile(sources, options);
    }

    /** Every name by which a column of these files can go. Empty if they cannot be read again. */
    public static List<String> columnNames(List<Source> sources, ReadOptions options) {
        List<String> names = new ArrayList<>();
        for (Source source : sources.stream().allMatch(Source::canBeReadAgain) ? sources : List.<Source>of()) {
            source.read(
                    Dataset.request(source, sources, options),
                    notice -> {},
                    records ->
                            records.header().forEach(name -> names.addAll(List.of(name, source.alias() + "." + name))));
        }
        return names;
    }

    /** Logarithms in a file are rounded, and a computed threshold can be a hair off, so it can miss all who have its value. */
    public void warnOfNearMisses(List<Double> thresholds, boolean above) {
        for (Variable marker : variables) {
            for (double threshold :
                    options.columns().get(marker.name()) == Use.MARKER ? thresholds : List.<Double>of()) {
                double[] near = Arrays.stream(marker.values())
                        .filter(value -> Math.abs(value - threshold)
                                        < (options.assay().isLog10() ? 0.005 : 1e-6 * Math.abs(threshold))
                                && (above ? value < threshold : value > threshold))
                        .toArray();
                if (near.length >= 5 && Stats.isConstant(near)) {
                    notices.add(new Notice(
                                    "THRESHOLD_JUST_MISSED",
                                    "In " + Text.quote(marker.name()) + ", " + Text.count(near.length, "row") + " at "
                                            + Text.number(near[0]) + " just miss the threshold "
                                            + Text.number(threshold)
                                            + ". If they are meant to reach it, give it as the file writes it.")
                            .about(marker.name()));
                }
            }
        }
    }

    /** Warns of marker values that were given in natural units for a marker that the file holds as log10. */
    public void warnOfUnits(List<Double> given) {
        for (Variable marker : variables) {
            if (options.assay().isLog10() && options.columns().get(marker.name()) == Use.MARKER) {
                DoubleSummaryStatistics range =
                        Arrays.stream(marker.values()).filter(Double::isFinite).summaryStatistics();
                given.stream()
                        .filter(value ->
                                value > range.getMax() + 1 && value > 0 && Math.log10(value) <= range.getMax() + 1)
                        .findFirst()
                        .ifPresent(value -> notices.add(new Notice(
                                        "THRESHOLD_UNITS",
                                        Text.quote(marker.name()) + " is in log10 units, from "
                                                + Text.rounded(range.getMin(), 3) + " to "
                                                + Text.rounded(range.getMax(), 3)
                                                + ", and thresholds are read in those units too. For "
                                                + Text.number(value)
                                                + " in natural units, give " + Text.rounded(Math.log10(value), 4) + ".")
                                .about(marker.name())));
            }
        }
    }

    /** Hands over the columns and forgets them, so that a large table is not held twice. */
    public Table takeTable() {
        Table written = Tables.write(variables);
        variables.clear();
        return written;
    }

    public Set<Notice> notices() {
        return notices;
    }

    public FigureStyle assayLimits() {
        return assayLimits.build();
    }

    public int rowsLeftOut() {
        return rowsLeftOut;
    }

    /** The rows that continued another row's follow-up. */
    public int rowsMerged() {
        return files.cohort.table.rows() - rowsLeftOut - rows.length;
    }

    public boolean startIsDate() {
        return startIsDate;
    }

    public List<JoinedFile> joins() {
        return joins;
    }

    /** Whether a column comes from a joined file, so that a filter on it leaves nobody out. */
    public boolean isJoined(String column) {
        return files.owner(column) != files.cohort;
    }

    /** The table's column of persons. It has one only if somebody appears twice. */
    public Optional<String> idColumn() {
        return repeated.map(people -> PERSON);
    }

    /** The name of an outcome's own labels, which its 0s and 1s no longer tell apart. */
    public static String asWritten(String outcome) {
        return outcome + " as written";
    }

    /** The table's kinds of competing events, which is named for their labels; empty without any. */
    public String competingColumn() {
        return options.response().competing().isEmpty()
                ? ""
                : Ascii.truncate(
                        "competing: " + String.join(", ", options.response().competing()), 200, "...");
    }

    /** The descriptions that the file gives the columns in use, where they tell the columns apart. */
    public Map<String, String> labels() {
        Map<String, String> labels = new TreeMap<>();
        // A censoring code's label does not name the event.
        options.columns()
                .forEach((name, use) -> labels.put(
                        name,
                        use == Use.CENSOR
                                ? ""
                                : files.owner(name)
                                        .table
                                        .label(files.owner(name).position(name))));
        List<String> all = List.copyOf(labels.values());
        labels.values().removeIf(label -> label.isEmpty() || Collections.frequency(all, label) > 1);
        return labels;
    }

    /** A row of the table, counted from 0, as the file has it. */
    public int fileRow(int row) {
        return rows[row];
    }

    /** A fault in a cell of the table, whose rows count from 0, with its place in its own file. */
    public InvalidInput fault(InvalidInput.Reason reason, String column, int row, String problem) {
        FileRows cell = files.rows(column, new int[] {rows[row]});
        return InvalidInput.about(
                reason,
                column,
                cell.row(0),
                "column " + Text.quote(column) + ", " + cell.places().apply(0) + ": " + problem
                        + (cell.row(0) < 0
                                ? ". Filter such people out by a column of the first file or, to analyse only the joined file's people, give that file first"
                                : ""));
    }

    /** The refusal of the person in a row of the table, with the file's columns that tell their rows apart. */
    public InvalidInput repeatedPerson(int row) {
        return repeated.orElseThrow().refusal(rows[row]);
    }

    /** For a file whose people the analysis does not check. Somebody may be in two groups, as before and after a dose. */
    void refuseRepeatedPeople() {
        Function<String, Optional<double[]>> named = name -> variables.stream()
                .filter(variable -> variable.name().equals(name))
                .map(Variable::values)
                .findFirst();
        Optional<double[]> groups = named.apply(options.design().by());
        Set<List<Double>> seen = new HashSet<>();
        named.apply(PERSON)
                .ifPresent(persons -> IntStream.range(0, persons.length)
                        .filter(i -> !Double.isNaN(persons[i])
                                && !seen.add(List.of(
                                        persons[i],
                                        groups.map(labels -> labels[i]).orElse(0.0))))
                        .findFirst()
                        .ifPresent(i -> {
                            throw repeatedPerson(i);
                        }));
    }

    private void filter() {
        for (Condition filter : files.filters) {
            RowFilter.Passed passed = new RowFilter(options, name -> column(name, rows), notices::add).apply(filter);
            int[] kept = passed.kept();
            new UnsampledGuard(options, name -> column(name, rows))
                    .check(filter, passed.cells(), kept, () -> files.cohort.isStillThere(rows, kept));
            if (EnumSet.of(Use.OUTCOME, Use.CENSOR).contains(options.columns().getOrDefault(filter.column(), Use.LABEL))
                    && kept.length < rows.length
                    && !filter.values().contains("")) {
                notices.add(new Notice(
                                "FILTER_ON_OUTCOME",
                                "The filter " + filter.describe()
                                        + " chooses people by their outcome, so the risk is not that of a cohort that could be defined at baseline.")
                        .about(filter.column()));
            }
            rows = Rows.pick(rows, kept);
        }
    }

    private void interpret() {
        Map<Dataset, ColumnReader> readers = new HashMap<>();
        options.columns().keySet().forEach(name -> readers.computeIfAbsent(files.owner(name), this::reader));
        Function<String, ColumnReader> readerOf = name -> Objects.requireNonNull(readers.get(files.owner(name)));
        Optional<Variable> observed = Optional.of(options.response().observed())
                .filter(name -> !name.isEmpty())
                .map(name -> readerOf.apply(name).read(column(name, rows), Use.FLAG));
        Optional<Periods> followUp = options.response()
                .startColumn()
                .map(name -> Periods.read(
                        column(name, rows), column(options.named(Use.TIME).get(0), rows), options));
        options.columns().forEach((name, use) -> {
            ColumnReader reader = readerOf.apply(name);
            variables.add(
                    use == Use.TIME && followUp.isPresent()
                            ? Variable.numeric(name, followUp.get().lengths())
                            : use == Use.OUTCOME && observed.isPresent()
                                    ? whereObserved(reader, name, observed.get())
                                    : use == Use.ID
                                            ? inOrderOfFile(reader.read(column(name, rows), use))
                                            : reader.read(column(name, rows), use));
            if ((use == Use.OUTCOME || use == Use.CENSOR)
                    && !options.response().competing().isEmpty()) {
                if (use == Use.CENSOR) {
                    Outcomes.endings(column(name, rows), "0", options.response().competing());
                }
                variables.add(Variable.numeric(
                        competingColumn(),
                        Outcomes.kinds(column(name, rows), options.response().competing())));
            }
            if (use == Use.MARKER) {
                Titers.limit(column(name, rows), reader.marks(), options.assay(), -1)
                        .ifPresent(limit -> assayLimits.putLowerLimits(name, limit));
                Titers.limit(column(name, rows), reader.marks(), options.assay(), 1)
                        .ifPresent(limit -> assayLimits.putUpperLimits(name, limit));
            }
            if (use == Use.OUTCOME && options.response().isStratum()) {
                Variable labels = reader.read(column(name, rows), Use.LABEL);
                variables.add(new Variable(asWritten(name), labels.values(), labels.labels()));
            }
            files.owner(name).forget(name);
        });
        startIsDate = followUp.filter(Periods::dated).isPresent();
        Analysed analysed = new Analysed(options, variables, competingColumn());
        followUp.ifPresent(times -> times.check(analysed::isEvent, analysed::hasMarker));
        RepeatedPeople.find(files.cohort, rows, analysed, followUp, notices::add)
                .ifPresent(people -> settle(people, analysed));
    }

    /** Merges people's intervals, or refuses their rows, or leaves it to the analysis, which knows where a person may be twice. */
    private void settle(RepeatedPeople people, Analysed analysed) {
        double[] persons = people.everyone.firstRows(rows.length);
        if (options.response().startColumn().isPresent() && people.intervals.isPresent() && people.keepTheirMarker()) {
            MergedIntervals merged = MergedIntervals.of(people, analysed, rowsLeftOut > 0, notices::add);
            rows = Rows.pick(rows, merged.kept());
            variables.clear();
            variables.addAll(merged.variables());
            persons = Rows.pick(persons, merged.kept());

        } else {
            people.refuseParts();
        }
        if (!people.areDeclaredClusters() && Stats.distinct(persons).length < persons.length) {
            variables.add(Variable.numeric(PERSON, persons));
            repeated = Optional.of(people);
        }
    }

    /** Clusters are dealt into folds in the order of their labels, which is the whole file's whatever the filters. */
    private Variable inOrderOfFile(Variable ids) {
        return ids.labels() == null || rowsLeftOut() == 0
                ? ids
                : Labels.inOrderOf(column(ids.name(), Rows.all(files.cohort.table.rows())), ids);
    }

    /** An outcome that was not observed may hold anything. */
    private Variable whereObserved(ColumnReader reader, String name, Variable observed) {
        int[] seen = Rows.where(rows.length, i -> observed.values()[i] == 1);
        double[] values = Rows.filled(rows.length, Double.NaN);
        Rows.scatter(
                reader.read(column(name, Rows.pick(rows, seen)), Use.OUTCOME).values(), seen, values);
        return Variable.numeric(name, values);
    }

    private ColumnReader reader(Dataset file) {
        return ColumnReader.of(
                options,
                options.columns().entrySet().stream()
                        .filter(entry -> files.owner(entry.getKey()) == file
                                && !entry.getValue().keepsSpelling())
                        .map(entry -> column(entry.getKey(), rows))
                        .toList());
    }

    private FileColumn column(String name, int[] used) {
        return files.column(name, used);
    }
}
