package org.limen.files;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.files.persons.Intervals;
import org.limen.files.persons.Labelling;
import org.limen.files.persons.PersonSearch;

/** The people who have several rows in an analysis: what those rows are, and the way to one row each. */
final class RepeatedPeople {
    /** Within each group of the analysis. */
    final Labelling persons;
    /** Across those groups. */
    final Labelling everyone;
    /** Present if their rows continue each other, with the position of the column of starts. */
    final Optional<Map.Entry<Integer, Intervals>> intervals;

    private final Dataset cohort;
    private final int[] rows;
    private final Analysed columns;
    /** Those of the columns that name them, which may be none. */
    private final List<Integer> positions;
    /** Whether the file's conventions or the user name that column. */
    private final boolean named;

    private RepeatedPeople(
            Dataset cohort, int[] rows, Analysed columns, PersonSearch search, PersonSearch.Found found) {
        this.cohort = cohort;
        this.rows = rows;
        this.columns = columns;
        positions = found.positions();
        named = !cohort.ids.positions().isEmpty();
        everyone = found.persons();
        // A person may be in several groups of the analysis. If their rows are intervals, the group merely changed over
        // time.
        Optional<Map.Entry<Integer, Intervals>> acrossGroups = search.intervalsOf(everyone);
        boolean divided = acrossGroups.isEmpty() && columns.by.isPresent();
        persons = divided ? everyone.within(columns.by.get()) : everyone;
        intervals = divided ? search.intervalsOf(persons) : acrossGroups;
    }

    static Optional<RepeatedPeople> find(
            Dataset cohort, int[] rows, Analysed columns, Optional<Periods> periods, Consumer<Notice> notices) {
        if (cohort.ids.positions().isEmpty() && cohort.survey().isEmpty()) {
            return Optional.empty();
        }
        Supplier<PersonSearch> search = Suppliers.memoize(() -> new PersonSearch(
                columns.values(),
                periods.map(given -> Map.of(-1, given.start()))
                        .or(() -> cohort.survey().map(survey -> survey.starts(rows)))
                        .orElse(Map.of()),
                periods.map(Periods::end)
                        .or(() -> columns.time.map(Variable::values))
                        .orElse(new double[0])));
        Optional<PersonSearch.Found> found = cohort.ids.positions().isEmpty()
                ? search.get().among(cohort.survey().orElseThrow().ids(rows))
                : cohort.ids
                        .repeated(cohort.table, rows, notices)
                        .map(codes -> new PersonSearch.Found(cohort.ids.positions(), Labelling.of(codes)));
        if (found.isEmpty() && cohort.ids.positions().isEmpty()) {
            search.get().continuation().ifPresent(later -> {
                String time = columns.time.orElseThrow().name();
                throw InvalidInput.about(
                        InvalidInput.Reason.DUPLICATE,
                        time,
                        rows[later.row()],
                        "column " + Text.quote(time) + ", " + cohort.place(rows[later.row()])
                                + ": many rows, like this one, begin where another with the same marker and covariates ends, so they are intervals of one person's follow-up. Name the columns that say who it is in {reading.id}"
                                + (later.position() < 0
                                        ? ""
                                        : ", and add {reading.start} " + cohort.fullName(later.position()))
                                + ". {reading.id} none turns this check off");
            });
        }
        return found.map(each -> new RepeatedPeople(cohort, rows, columns, search.get(), each));
    }

    /** Rows that only look like one person's may be a real cluster's, which the user has declared. */
    boolean areDeclaredClusters() {
        return !named && columns.cluster.filter(everyone::shares).isPresent();
    }

    boolean keepTheirMarker() {
        return columns.markers.stream().allMatch(persons::shares);
    }

    /** Refuses rows that are parts of one person's record, such as intervals or forms. Clustering them gives a wrong risk. */
    void refuseParts() {
        if (persons.groups().isEmpty()) {
            return;
        }
        int[] first = persons.groups().get(0);
        if (intervals.filter(found -> found.getKey() >= 0).isPresent()) {
            String start = cohort.fullName(intervals.get().getKey());
            throw refusal(
                    first,
                    "They are intervals of one follow-up, from " + Text.quote(start) + " to "
                            + Text.quote(columns.time.orElseThrow().name()) + ". "
                            + (keepTheirMarker()
                                    ? "Add"
                                    : "The marker changes between them, so give each row the value that the analysis is about; then add")
                            + " {reading.start} " + start + ", which merges them");
        }
        Optional<int[]> padded =
                persons.groups().stream().filter(this::hasRowOfAnotherForm).findFirst();
        if (padded.isPresent()) {
            throw refusal(padded.get(), "The extra rows would count as people with no marker. " + wayToOneRow());
        }
        if (keepTheirMarker() && columns.values().endInTheirEvent(persons)) {
            throw refusal(first, wayToOneRow());
        }
        // Each person would weigh as much as they have rows.
        if (repeatTheirOutcome()
                && (persons.count() > persons.groups().size()
                        || persons.groups().stream().anyMatch(group -> group.length != first.length))) {
            throw refusal(first, wayToOneRow());
        }
    }

    /** Of the person in a row of the file. */
    InvalidInput refusal(int fileRow) {
        int row = Arrays.binarySearch(rows, fileRow);
        int[] theirs = Stream.concat(persons.groups().stream(), everyone.groups().stream())
                .filter(group -> Arrays.binarySearch(group, row) >= 0)
                .findFirst()
                .orElseThrow();
        String clusters = positions.size() != 1 || repeatTheirOutcome()
                ? ""
                : named
                        ? ". Only if each row is a unit with its own outcome, such as an eye or a season, say {roles.cluster} "
                                + idName()
                        : ". Only if the rows are different people, such as a household, say {roles.cluster} "
                                + idName();
        return refusal(theirs, wayToOneRow() + clusters);
    }

    InvalidInput refusal(int[] theirs, String advice) {
        String column = positions.isEmpty() ? columns.time.orElseThrow().name() : idName();
        return InvalidInput.about(
                InvalidInput.Reason.DUPLICATE,
                column,
                rows[theirs[1]],
                "column " + Text.quote(column) + ", " + cohort.place(rows[theirs[1]])
                        + ": a person appears twice in one analysis: "
                        + (positions.isEmpty()
                                ? "the row continues the one before, with the same marker and covariates"
                                : cohort.describe(positions.get(0), Rows.pick(rows, theirs)))
                        + ". " + advice + ". {reading.id} none turns this check off");
    }

    private String idName() {
        return cohort.fullName(positions.get(0));
    }

    private String wayToOneRow() {
        Optional<String> redcap =
                cohort.ids.redcap().flatMap(export -> export.wayToOneRow(cohort, rows, persons, columns));
        if (redcap.isPresent()) {
            return redcap.get();
        }
        if (intervals.isPresent()) {
            return "They are intervals of one follow-up, but the marker changes between them. Give each row the value that the analysis is about";
        }
        if (columns.values().endInTheirEvent(persons)) {
            return "An event is only ever in a person's last row, so the rows are stages of one follow-up. Keep the last, with the time and the baseline from the first; or give each row's beginning and end in {reading.start} and {roles.time}, which merges them";
        }
        return "Keep one row a person with {options.where}, or remove the copies"
                + (persons.shares(columns.outcome)
                        ? ""
                        : ". The outcome differs between the rows, so that one must cover the person's whole follow-up");
    }

    private boolean hasRowOfAnotherForm(int[] theirs) {
        IntPredicate isMain = cohort.ids
                .redcap()
                .flatMap(export -> export.isMainRow(cohort, rows))
                .orElse(i -> true)
                .and(i -> columns.covariates.isEmpty() || columns.hasBaseline(i));
        return Arrays.stream(theirs).anyMatch(isMain) && !Arrays.stream(theirs).allMatch(isMain);
    }

    private boolean repeatTheirOutcome() {
        return columns.all.stream().allMatch(persons::shares)
                || columns.values().repeatTheirOutcome(persons);
    }
}
