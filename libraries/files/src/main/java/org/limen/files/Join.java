package org.limen.files;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.support.Filters;
import org.limen.v1.JoinedFile;

/** Which row of a joined file belongs to each row of the cohort. A person goes by the number of their first row in the cohort. */
final class Join {
    private static final int NOBODY = -1;
    private static final int SEVERAL = -2;

    final Dataset file;
    final JoinKey key;
    private final Dataset cohort;
    private final List<Condition> filters;
    private final Consumer<Notice> notices;
    private final List<int[]> stages;
    private final int[] picked;
    /** For each row of the cohort. */
    private final int[] persons;
    /** For each row of the file. */
    private final int[] owners;
    /** For each person, their picked row; or the row of blanks. */
    private final int[] matches;

    private final BitSet repeated = new BitSet();

    /** @param stages the file's rows, and then those that are left after each of its {@code filters} */
    Join(
            Dataset cohort,
            Dataset file,
            JoinKey key,
            List<Condition> filters,
            List<int[]> stages,
            Consumer<Notice> notices) {
        this.cohort = cohort;
        this.file = file;
        this.key = key;
        this.filters = filters;
        this.stages = stages;
        picked = stages.get(filters.size());
        this.notices = notices;
        Map<String, Integer> known = new HashMap<>();
        IntFunction<String> ids = key.ids(cohort);
        persons = IntStream.range(0, cohort.table.rows())
                .map(row -> {
                    String id = ids.apply(row);
                    return id.isEmpty() ? row : known.computeIfAbsent(id, unseen -> row);
                })
                .toArray();
        owners = owners(known);
        matches = new int[persons.length];
        Arrays.fill(matches, file.table.rows());
        for (int row : picked) {
            int person = owners[row];
            if (person != NOBODY && matches[person] == file.table.rows()) {
                matches[person] = row;
            } else if (person != NOBODY) {
                repeated.set(person);
            }
        }
        file.table.addBlankRow();
        warnOfStrangers();
    }

    /** The file's rows for these of the cohort. */
    FileRows rows(int[] cohortRows) {
        int[] rows = Arrays.stream(cohortRows).map(row -> matches[persons[row]]).toArray();
        return new FileRows(
                file.table,
                rows,
                i -> rows[i] < file.table.rows()
                        ? file.place(rows[i])
                        : cohort.place(cohortRows[i]) + ", who has no match in " + Text.printable(file.source.name()));
    }

    /** Checks the people who are analysed, and says how many matched. */
    JoinedFile check(int[] cohortRows) {
        for (int row : cohortRows) {
            if (repeated.get(persons[row])) {
                throw severalRows(persons[row]);
            }
        }
        warnOfFilteredPeople(cohortRows);
        int matched = (int) Arrays.stream(cohortRows)
                .filter(row -> matches[persons[row]] < file.table.rows())
                .count();
        return JoinedFile.newBuilder()
                .setName(file.source.alias())
                .setSource(file.source.name())
                .addAllKey(key.names())
                .setRows(file.table.rows())
                .addAllWhere(filters.stream().map(Filters::write).toList())
                .setRowsPicked(picked.length)
                .setRowsOfNobody(strangers().length)
                .setMatched(matched)
                .setUnmatched(cohortRows.length - matched)
                .build();
    }

    /** An id that the cohort does not have as written may be one of its own in another type or width. */
    private int[] owners(Map<String, Integer> known) {
        Supplier<Map<String, Integer>> plain = Suppliers.memoize(() -> {
            Map<String, Integer> all = new HashMap<>();
            known.forEach((id, person) -> all.merge(JoinKey.plain(id), person, (one, other) -> SEVERAL));
            return all;
        });
        IntFunction<String> ids = key.ids(file);
        boolean stripped = key.isNumber(file) && !key.isNumber(cohort);
        int[] found = new int[file.table.rows()];
        BitSet respelled = new BitSet();
        for (int row = 0; row < found.length; row++) {
            String id = ids.apply(row);
            Integer exact = known.get(id);
            found[row] = exact != null && !stripped
                    ? exact
                    : id.isEmpty() ? NOBODY : plain.get().getOrDefault(JoinKey.plain(id), NOBODY);
            if (found[row] == SEVERAL) {
                throw error(
                        InvalidInput.Reason.DUPLICATE,
                        row,
                        Text.quote(id) + " could be any of several people in " + Text.printable(cohort.source.name())
                                + ", whose ids differ only in padding or case; write the ids alike in both files, as text");
            }
            respelled.set(row, exact == null && found[row] != NOBODY);
        }
        int first = respelled.nextSetBit(0);
        if (first >= 0) {
            notice(
                    "JOIN_IDS_RESPELLED",
                    "In " + Text.printable(file.source.name()) + ", the id of "
                            + Text.count(respelled.cardinality(), "row")
                            + " differs from the cohort's only in type, padding or case, and was matched: "
                            + Text.quote(ids.apply(first)) + " as "
                            + Text.quote(key.ids(cohort).apply(found[first])) + ", for one.");
        }
        return found;
    }

    private int[] strangers() {
        return Arrays.stream(picked).filter(row -> owners[row] == NOBODY).toArray();
    }

    private void warnOfStrangers() {
        int[] strangers = strangers();
        if (strangers.length == 0) {
            return;
        }
        String id = Text.quote(key.ids(file).apply(strangers[0]));
        if (strangers.length == picked.length) {
            throw error(
                    InvalidInput.Reason.NO_ROWS,
                    strangers[0],
                    id + " is nobody in " + Text.printable(cohort.source.name()) + ", whose ids are like "
                            + Text.quote(key.ids(cohort).apply(0))
                            + ", and no other row matches either; write the ids alike, or name another column in {reading.id}");
        }
        notice(
                "JOIN_NOT_IN_COHORT",
                "Nobody in " + Text.printable(cohort.source.name()) + " has the id of "
                        + Text.count(strangers.length, "row") + " of " + Text.printable(file.source.name())
                        + ", such as " + id + " in " + file.table.place(strangers[0])
                        + ", so they were not used. The first file must list the whole cohort; if it does, check these ids for slips.");
    }

    /** A filter that takes all of a person's rows or none was probably meant to choose people. */
    private void warnOfFilteredPeople(int[] cohortRows) {

        for (int k = 0; k < filters.size(); k++) {
            Condition filter = filters.get(k);
            int[] passed = stages.get(k + 1);
            BitSet kept = new BitSet();
            BitSet refused = new BitSet();
            Arrays.stream(stages.get(k))
                    .filter(row -> owners[row] != NOBODY)
                    .forEach(row -> (Arrays.binarySearch(passed, row) >= 0 ? kept : refused).set(owners[row]));
            long stayed = Arrays.stream(cohortRows)
                    .filter(row -> refused.get(persons[row]))
                    .count();
            if (!kept.intersects(refused) && stayed > 0) {
                notices.accept(new Notice(
                                "JOIN_FILTER_KEEPS_PEOPLE",
                                "The filter " + filter.describe() + " picks rows of "
                                        + Text.printable(file.source.name()) + ", not people: "
                                        + Text.count(stayed, "row")
                                        + " of the cohort failed it and stayed, with blanks from that file. To leave people out, filter on a column of the first file.")
                        .about(filter.column()));
            }
        }
    }

    private InvalidInput severalRows(int person) {
        int[] theirs =
                Arrays.stream(picked).filter(row -> owners[row] == person).toArray();
        return error(
                InvalidInput.Reason.DUPLICATE,
                theirs[1],
                "a join takes one row a person, but "
                        + file.describe(key.positions(file).get(0), theirs) + ". Pick one with {options.where} "
                        + Text.printable(file.source.alias())
                        + ".COLUMN=VALUE, or remove the copies. To use two, join the file twice, as NAME=FILE");
    }

    private InvalidInput error(InvalidInput.Reason reason, int row, String problem) {
        String column = file.fullName(key.positions(file).get(0));
        return InvalidInput.about(
                reason, column, row, "column " + Text.quote(column) + ", " + file.place(row) + ": " + problem);
    }

    private void notice(String code, String message) {
        notices.accept(new Notice(code, message)
                .about(file.fullName(key.positions(file).get(0))));
    }
}
