package org.limen.files.persons;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;

/** Looks for a column, or an order of rows, by which one person has several rows. */
public final class PersonSearch {
    /** Of a label's later rows, this share must continue the one before, where nothing else says that it is a person. */
    private static final double NEARLY_ALL = 0.9;

    /** Where only the marker tells, labels with more rows than this on average are places that set it. */
    private static final int MOST_ROWS_EACH = 10;

    private final int rows;
    private final List<Variable> markers;
    private final Supplier<Profile> marker;
    private final Supplier<Profile> covariates;
    private final Supplier<Profile> response;
    /** By the position of the column of starts. */
    private final List<Map.Entry<Integer, Intervals>> intervals;

    /** {@code position} is that of the column that names the people; −1 where only the rows' times show them. */
    public record Found(int position, Labelling persons) {}

    /** @param starts by position, the columns that may be the start of the interval whose end is {@code end} */
    public PersonSearch(
            List<Variable> markers,
            List<Variable> covariates,
            List<Variable> response,
            Map<Integer, double[]> starts,
            double[] end) {
        rows = markers.get(0).values().length;
        this.markers = markers;
        marker = Suppliers.memoize(() -> new Profile(markers, rows));
        this.covariates = Suppliers.memoize(() -> new Profile(covariates, rows));
        this.response = Suppliers.memoize(() -> new Profile(response, rows));
        intervals = starts.entrySet().stream()
                .flatMap(start -> Intervals.of(start.getValue(), end)
                        .filter(PersonSearch::anyMeet)
                        .map(each -> Map.entry(start.getKey(), each)))
                .toList();
    }

    /** Of the columns that would do, the one with the most labels. */
    public Optional<Found> among(Map<Integer, double[]> columns) {
        return columns.entrySet().stream()
                .filter(column -> Stats.hasMoreValuesThan(
                        Arrays.stream(column.getValue())
                                .filter(Double::isFinite)
                                .toArray(),
                        Survey.MANY_LABELS - 1))
                .filter(column ->
                        Arrays.stream(column.getValue()).filter(Double::isNaN).count() * 10 <= rows)
                .flatMap(column ->
                        byColumn(column.getValue()).map(persons -> new Found(column.getKey(), persons)).stream())
                .max(Comparator.comparingInt(found -> found.persons().count()))
                .or(this::byTimes);
    }

    /** The column of starts by which most of these people's rows continue each other. */
    public Optional<Map.Entry<Integer, Intervals>> intervalsOf(Labelling persons) {
        return intervals.stream()
                .filter(each -> each.getValue().chain(persons, 0.5))
                .findFirst();
    }

    /** Numbers that start again at each site name a person only within a run of rows. */
    private Optional<Labelling> byColumn(double[] cells) {
        Labelling labels = Labelling.of(cells);
        return labels.groups().isEmpty()
                ? Optional.empty()
                : Optional.of(labels)
                        .filter(all -> arePersons(all, cells))
                        .or(() -> Optional.of(Labelling.ofRuns(rows, i -> cells[i] == cells[i - 1]))
                                .filter(runs -> runs.count() > labels.count()
                                        && !marker.get().isFixedBy(labels)
                                        && arePersons(runs, cells)));
    }

    private Optional<Found> byTimes() {
        return intervals.stream()
                .map(each -> Labelling.ofRuns(rows, i -> each.getValue().continues(i - 1, i)))
                .filter(runs -> !runs.groups().isEmpty()
                        && marker.get().isFixedBy(runs)
                        && (!covariates.get().varies() || covariates.get().isFixedBy(runs)))
                .findFirst()
                .map(runs -> new Found(-1, runs));
    }

    /**
     * One part's agreement is not enough: a household shares its covariates, and a column that is computed from the marker
     * shares that.
     */
    private boolean arePersons(Labelling labels, double[] cells) {
        if (labels.groups().isEmpty()) {
            return false;
        }
        if (labels.groups().size() >= Survey.MANY_LABELS / 2
                && intervals.stream().anyMatch(each -> each.getValue().chain(labels, NEARLY_ALL))) {
            return true;
        }
        if (!covariates.get().varies()) {
            return labels.groups().stream()
                                    .mapToInt(group -> group.length)
                                    .average()
                                    .orElse(0)
                            <= MOST_ROWS_EACH
                    && marker.get().isFixedBy(labels)
                    && repeatsMarker(labels)
                    && markers.stream().noneMatch(each -> isInOrderOf(cells, each));
        }
        return covariates.get().isFixedBy(labels)
                && (marker.get().isFixedBy(labels)
                        || (hasUsualSize(labels) && response.get().isFixedBy(labels)));
    }

    /** Where one member of each household was assayed, the marker agrees only by being blank. */
    private boolean repeatsMarker(Labelling labels) {
        return labels.groups().stream()
                .anyMatch(group -> Arrays.stream(group)
                                .filter(i -> !Double.isNaN(marker.get().codes[i]))
                                .count()
                        > 1);
    }

    /** A schedule of visits gives many people the same number of rows. Sampling strata, which fix the outcome too, have any. */
    private static boolean hasUsualSize(Labelling labels) {
        Map<Integer, Long> sizes =
                labels.groups().stream().collect(Collectors.groupingBy(group -> group.length, Collectors.counting()));
        return 2 * Collections.max(sizes.values()) >= labels.groups().size();
    }

    /** Whether the marker only rises, or only falls, with the column's numbers, as it does with another form of itself. */
    private static boolean isInOrderOf(double[] cells, Variable marker) {
        double[] ordered = IntStream.range(0, cells.length)
                .filter(i -> Survey.isNumber(cells[i]) && !marker.isMissing(i))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> cells[i]))
                .mapToDouble(i -> marker.values()[i])
                .toArray();
        return ordered.length * 2 > cells.length - marker.missingRows().length
                && (IntStream.range(1, ordered.length).allMatch(k -> ordered[k] >= ordered[k - 1])
                        || IntStream.range(1, ordered.length).allMatch(k -> ordered[k] <= ordered[k - 1]));
    }

    /** Whether any row starts where one ends, other than at the start that every person has. */
    private static boolean anyMeet(Intervals each) {
        double[] ends = Stats.distinct(
                Arrays.stream(each.end()).filter(Double::isFinite).toArray());
        double first =
                Arrays.stream(each.start()).filter(Double::isFinite).min().orElse(0);
        return Arrays.stream(each.start())
                .anyMatch(start -> start > first && Arrays.binarySearch(ends, start - each.gap()) >= 0);
    }
}
