package org.limen.files.persons;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.table.Variable;

/** Looks for columns, or an order of rows, by which one person has several rows. */
public final class PersonSearch {
    /** With no covariates, a label of more rows than this that share a marker is taken as a place, such as a state. */
    private static final int MOST_ENDPOINTS = 10;

    private final int rows;
    private final RowValues data;
    private final Supplier<Profile> marker;
    private final Supplier<Profile> covariates;
    private final Supplier<Profile> outcome;
    private final Supplier<Profile> time;
    /** By the position of the column of starts. */
    private final List<Map.Entry<Integer, Intervals>> intervals;

    /** {@code positions} are those of the columns that name the people; empty where only the rows' times show them. */
    public record Found(List<Integer> positions, Labelling persons) {}

    /** A row that continues an earlier one's follow-up, by the column of starts at {@code position}. */
    public record Continuation(int position, int row) {}

    /** @param starts by position, the columns that may be the start of the interval whose end is {@code end} */
    public PersonSearch(RowValues data, Map<Integer, double[]> starts, double[] end) {
        this.data = data;
        rows = data.rows();
        marker = profile(data.markers());
        covariates = profile(data.covariates());
        outcome = profile(List.of(data.outcome()));
        time = profile(data.time().stream().toList());
        // A column of starts must reach the 5th percentile of the ends. That rules out flags and small counts.
        double earlyEnd = Arrays.stream(end)
                .filter(Double::isFinite)
                .sorted()
                .skip(end.length / 20)
                .findFirst()
                .orElse(0);
        intervals = starts.entrySet().stream()
                .filter(start -> Arrays.stream(start.getValue()).anyMatch(each -> each >= earlyEnd))
                .flatMap(start -> Intervals.of(start.getValue(), end).map(each -> Map.entry(start.getKey(), each)))
                .toList();
    }

    /** Of the columns that would do, the one with the most labels; failing that, a pair of them. */
    public Optional<Found> among(Map<Integer, double[]> columns) {
        List<Map.Entry<Integer, double[]>> repeating = new ArrayList<>();
        List<Found> found = new ArrayList<>();
        for (Map.Entry<Integer, double[]> column : columns.entrySet()) {
            double[] cells = column.getValue();
            if (Arrays.stream(cells).filter(Double::isNaN).count() * 10 > rows || isMostlyTheTime(cells)) {
                continue;
            }
            Labelling labels = Labelling.of(cells);
            if (arePersons(labels, cells)) {
                found.add(new Found(List.of(column.getKey()), labels));
            } else if (repeating.size() < Survey.FIRST_COLUMNS
                    && labels.count() > 1
                    && !labels.groups().isEmpty()
                    && !marker.get().isFixedBy(labels)
                    && !outcome.get().isFixedBy(labels)
                    && !time.get().isFixedBy(labels)) {
                repeating.add(column);
            }
        }
        return found.stream()
                .max(Comparator.comparingInt(each -> each.persons().count()))
                .or(() -> byPair(repeating))
                .or(this::byTimes);
    }

    /** The column of starts by which these people's rows follow each other. */
    public Optional<Map.Entry<Integer, Intervals>> intervalsOf(Labelling persons) {
        return intervals.stream()
                .filter(each -> each.getValue().chain(persons))
                .findFirst()
                .or(() -> intervals.stream()
                        .filter(each -> each.getValue().succeed(persons))
                        .findFirst());
    }

    /**
     * Finds intervals in a file with no id: far more rows than by chance begin where a row with the same marker and
     * covariates ends. That is enough to refuse the file, but not to say which rows are one person's.
     */
    public Optional<Continuation> continuation() {
        if (intervals.isEmpty()) {
            return Optional.empty();
        }
        double[] alike = Profile.codes(
                Stream.concat(data.markers().stream(), data.covariates().stream())
                        .toList(),
                rows);
        double[] dealt = alike.clone();
        Collections.shuffle(Doubles.asList(dealt), new Random(1));
        for (Map.Entry<Integer, Intervals> each : intervals) {
            int[] continuing = each.getValue().continuing(alike);
            if (continuing.length >= Math.max(Survey.MANY_LABELS, rows / 10)
                    && continuing.length > 2 * each.getValue().continuing(dealt).length) {
                return Optional.of(new Continuation(each.getKey(), continuing[0]));
            }
        }
        return Optional.empty();
    }

    private Supplier<Profile> profile(List<Variable> columns) {
        return Suppliers.memoize(() -> new Profile(columns, rows));
    }

    /** Another endpoint's time is this one's for everyone who had neither event. With its own flag, it would pass for an id. */
    private boolean isMostlyTheTime(double[] cells) {
        return data.time()
                .filter(own -> 2
                                * IntStream.range(0, rows)
                                        .filter(i -> cells[i] == own.values()[i])
                                        .count()
                        > rows)
                .isPresent();
    }

    /** Numbers may start again at each site. The site's column is either the other of a pair, or shows only as runs of rows. */
    private Optional<Found> byPair(List<Map.Entry<Integer, double[]>> columns) {
        for (int k = 0; k < columns.size(); k++) {
            double[] cells = columns.get(k).getValue();
            for (Map.Entry<Integer, double[]> site : columns.subList(0, k)) {
                Labelling labels = Labelling.of(Profile.codes(
                        List.of(Variable.numeric("", cells), Variable.numeric("", site.getValue())), rows));
                if (arePersons(labels, cells)) {
                    return Optional.of(new Found(List.of(columns.get(k).getKey(), site.getKey()), labels));
                }
            }
            Labelling runs = Labelling.ofRuns(rows, i -> cells[i] == cells[i - 1]);
            if (arePersons(runs, cells)) {
                return Optional.of(new Found(List.of(columns.get(k).getKey()), runs));
            }
        }
        return Optional.empty();
    }

    private Optional<Found> byTimes() {
        return intervals.stream()
                .map(each -> Labelling.ofRuns(rows, i -> each.getValue().continues(i - 1, i)))
                .filter(runs -> !runs.groups().isEmpty()
                        && marker.get().isFixedBy(runs)
                        && (!covariates.get().varies() || covariates.get().isFixedBy(runs)))
                .findFirst()
                .map(runs -> new Found(List.of(), runs));
    }

    /**
     * It takes two signs, since each has another cause: a household shares its covariates, a sampling stratum its outcome,
     * and a column that is computed from the marker or the time shares that.
     */
    private boolean arePersons(Labelling labels, double[] cells) {
        if (labels.groups().isEmpty() || labels.count() < Survey.MANY_LABELS) {
            return false;
        }
        boolean sameCovariates = covariates.get().isFixedBy(labels);
        if (marker.get().isFixedBy(labels)) {
            boolean scheduled = !covariates.get().varies()
                    && isRegular(labels)
                    && repeatsMarker(labels)
                    && rows <= MOST_ENDPOINTS * labels.count();
            if (sameCovariates
                    || ((scheduled || data.endInTheirEvent(labels))
                            && data.markers().stream().noneMatch(each -> isInOrderOf(cells, each)))) {
                return true;
            }
        }
        if (outcome.get().isFixedBy(labels)
                && (time.get().varies()
                        ? repeatsTime(labels, cells, sameCovariates)
                        : sameCovariates && isFinerThanStrata(labels))) {
            return true;
        }
        return intervals.stream().anyMatch(each -> each.getValue().succeed(labels));
    }

    /** A column that is computed from the time has no more labels than there are times, or is in their order. */
    private boolean repeatsTime(Labelling labels, double[] cells, boolean sameCovariates) {
        return time.get().isFixedBy(labels)
                && (sameCovariates
                        || ((isRegular(labels) || labels.count() > time.get().count())
                                && !isInOrderOf(cells, data.time().orElseThrow())));
    }

    /** Sampling strata are of uneven size, and cross the outcome with a few coarse covariates. */
    private boolean isFinerThanStrata(Labelling labels) {
        int kinds = covariates.get().count();
        return isRegular(labels)
                || (kinds >= Survey.MANY_LABELS
                        && labels.count()
                                > new Profile(
                                                Stream.concat(data.covariates().stream(), Stream.of(data.outcome()))
                                                        .toList(),
                                                rows)
                                        .count());
    }

    /** Where one member of each household was assayed, the marker agrees only by being blank. */
    private boolean repeatsMarker(Labelling labels) {
        return labels.groups().stream()
                .anyMatch(group -> Arrays.stream(group)
                                .filter(i -> !Double.isNaN(marker.get().codes[i]))
                                .count()
                        > 1);
    }

    /** Whether four in five labels with several rows have the same number, as a schedule of visits or a list of endpoints gives. */
    private static boolean isRegular(Labelling labels) {
        Map<Integer, Long> sizes =
                labels.groups().stream().collect(Collectors.groupingBy(group -> group.length, Collectors.counting()));
        long usual = Collections.max(sizes.values());
        return usual >= Survey.MANY_LABELS && 5 * usual >= 4L * labels.groups().size();
    }

    /** Whether a variable nearly always rises, or falls, with the column's numbers, as it does with another form of itself. */
    private static boolean isInOrderOf(double[] cells, Variable variable) {
        double[] ordered = IntStream.range(0, cells.length)
                .filter(i -> Survey.isNumber(cells[i]) && !variable.isMissing(i))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> cells[i]))
                .mapToDouble(i -> variable.values()[i])
                .toArray();
        long rises = IntStream.range(1, ordered.length)
                .filter(k -> ordered[k] > ordered[k - 1])
                .count();
        long falls = IntStream.range(1, ordered.length)
                .filter(k -> ordered[k] < ordered[k - 1])
                .count();
        return 10 * Math.min(rises, falls) < Math.max(rises, falls);
    }
}
