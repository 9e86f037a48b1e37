package org.limen.files;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Condition;
import org.limen.core.table.Variable;
import org.limen.files.ReadOptions.Use;
import org.limen.files.format.Header;
import org.limen.files.format.Request;
import org.limen.support.Tables;
import org.limen.v1.FigureStyle;
import org.limen.v1.Table;

/** The wanted columns of a file, in the rows that pass the filters. The other rows are neither checked nor kept. */
public final class DataFile {
    private final Source source;
    private final ReadOptions options;
    private final Request request;
    private final Set<Notice> notices = new LinkedHashSet<>();
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final RawTable table;
    private final List<Variable> variables = new ArrayList<>();
    private final FigureStyle.Builder assayLimits = FigureStyle.newBuilder();
    private PersonIds ids = new PersonIds(List.of());
    private int[] rows;
    private Optional<Variable> persons = Optional.empty();

    private DataFile(Source source, ReadOptions options) {
        this.source = source;
        this.options = options;
        List<String> names = Stream.concat(
                        options.columns().keySet().stream(),
                        Stream.concat(options.where().stream().map(Condition::column), start().stream()))
                .distinct()
                .toList();
        request = options.notation().request(names);
        table = RawTable.read(source, request, this::choose, notices::add);
        rows = Rows.all(table.rows());
    }

    public static DataFile read(Source source, ReadOptions options) {
        DataFile file = new DataFile(source, options);
        if (file.table.rows() == 0) {
            throw InvalidInput.of(InvalidInput.Reason.NO_ROWS, "the file has a header but no rows");
        }
        file.filter();
        file.interpret();
        return file;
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
        return table.rows() - rows.length;
    }

    /** The table's column of persons. It has one only if somebody appears twice. */
    public Optional<String> idColumn() {
        return persons.map(Variable::name);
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
                .forEach((name, use) -> labels.put(name, use == Use.CENSOR ? "" : table.label(position(name))));
        List<String> all = List.copyOf(labels.values());
        labels.values().removeIf(label -> label.isEmpty() || Collections.frequency(all, label) > 1);
        return labels;
    }

    /** A row of the table, counted from 0, as the file has it. */
    public int fileRow(int row) {
        return rows[row];
    }

    /** A row of the table, counted from 0, as people would look for it. */
    public String place(int row) {
        return table.place(rows[row]);
    }

    /** The refusal of the person in a row of the table, with the file's columns that tell their rows apart. */
    public InvalidInput repeatedPerson(int row) {
        double[] person = persons.orElseThrow().values();
        String name = table.header().get(ids.positions().get(0));
        int[] theirs = Rows.pick(rows, Rows.where(rows.length, i -> person[i] == person[row]));
        return InvalidInput.about(
                InvalidInput.Reason.DUPLICATE,
                name,
                rows[row],
                "column " + Text.quote(name) + ", " + place(row) + ": a person appears twice in one analysis: "
                        + (source.canBeReadAgain()
                                ? ids.describe(source, request, theirs, Set.copyOf(positions.values()))
                                : "see " + table.place(theirs[0]))
                        + ". Keep one row a person with {options.where}. If repeated rows are meant, say {roles.cluster} "
                        + name
                        + ", or {reading.id} none if the column does not name persons");
    }

    private Map<Integer, Integer> choose(List<String> header) {
        request.columns().forEach(name -> positions.put(name, Header.find(header, name)));
        if (options.columns().keySet().stream().map(positions::get).distinct().count()
                < options.columns().size()) {
            throw InvalidInput.of(
                    InvalidInput.Reason.DUPLICATE,
                    "one column is named in two spellings; use one throughout the command");
        }
        Stream.of(
                        options.notation().missing().columns(),
                        options.notation().blankIsNo().stream(),
                        options.assay().lowerLimit().columns(),
                        options.assay().upperLimit().columns())
                .flatMap(names -> names)
                .forEach(name -> Header.find(header, name));
        ids = PersonIds.find(header, options.id());
        Map<Integer, Integer> spellings = new HashMap<>();
        BiConsumer<Integer, Boolean> want =
                (position, typed) -> spellings.merge(position, typed ? Integer.MAX_VALUE : 0, Math::max);
        options.columns().forEach((name, use) -> want.accept(position(name), use.keepsSpelling()));
        options.where()
                .forEach(filter -> want.accept(
                        position(filter.column()), !filter.comparison().isOrder()));
        start().ifPresent(name -> want.accept(position(name), false));
        ids.positions().forEach(position -> want.accept(position, true));
        return spellings;
    }

    private void filter() {
        for (Condition filter : RowFilter.inOrder(options.where())) {
            RowFilter.Passed passed = new RowFilter(options, name -> column(name, rows), notices::add).apply(filter);
            int[] kept = passed.kept();
            new UnsampledGuard(options, name -> column(name, rows)).check(filter, passed.cells(), kept);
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
        ColumnReader reader = ColumnReader.of(
                options,
                options.columns().entrySet().stream()
                        .filter(entry -> !entry.getValue().keepsSpelling())
                        .map(entry -> column(entry.getKey(), rows))
                        .toList());
        persons = ids.repeated(table, rows, notices::add).map(codes -> Variable.numeric("(person)", codes));
        Optional<Variable> observed = Optional.of(options.response().observed())
                .filter(name -> !name.isEmpty())
                .map(name -> reader.read(column(name, rows), Use.FLAG));
        Optional<Periods> followUp = start().map(name ->
                Periods.read(column(name, rows), column(options.named(Use.TIME).get(0), rows), options));
        options.columns().forEach((name, use) -> {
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
            table.forget(position(name));
        });
        Analysed analysed = new Analysed(options, variables);
        followUp.ifPresent(times -> times.check(analysed::isEvent, analysed::hasMarker));
        persons.ifPresent(variables::add);
    }

    /** Clusters are dealt into folds in the order of their labels, which is the whole file's whatever the filters. */
    private Variable inOrderOfFile(Variable ids) {
        return ids.labels() == null || rowsLeftOut() == 0
                ? ids
                : Labels.inOrderOf(column(ids.name(), Rows.all(table.rows())), ids);
    }

    /** An outcome that was not observed may hold anything. */
    private Variable whereObserved(ColumnReader reader, String name, Variable observed) {
        int[] seen = Rows.where(rows.length, i -> observed.values()[i] == 1);
        double[] values = Rows.filled(rows.length, Double.NaN);
        Rows.scatter(
                reader.read(column(name, Rows.pick(rows, seen)), Use.OUTCOME).values(), seen, values);
        return Variable.numeric(name, values);
    }

    private FileColumn column(String name, int[] used) {
        return new FileColumn(name, table, position(name), used, options.notation(), notices::add);
    }

    private Optional<String> start() {
        return Optional.of(options.response().start()).filter(name -> !name.isEmpty());
    }

    private int position(String name) {
        return Objects.requireNonNull(positions.get(name));
    }
}
