package org.limen.files;

import com.google.common.base.Splitter;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;

/** The columns by which a joined file's rows are matched with the cohort's. */
record JoinKey(List<String> names) {
    /** Names that say "this is the person". Any other shared column, such as a row's number, could match by accident. */
    private static final Pattern ID_LIKE = Pattern.compile(
            "(?i)(?!row|line|obs|index|seq|sample|specimen)(.*[_. ]|p|pt|pat|u?subj?|subject|patient|person|participant|record|site|study)?id|site|subject|participant|patient|person");

    private static final Pattern PADDING = Pattern.compile("(?<![\\d.])0+(?=\\d)|\\s");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,30}(\\.\\d{1,30})?(E\\+?\\d\\d?)?");

    /** The positions of the columns that could be part of a key which nobody has named. */
    static IntStream candidates(List<String> header) {
        return Arrays.stream(Rows.where(header.size(), c -> isIdLike(header.get(c))));
    }

    static boolean isIdLike(String name) {
        return ID_LIKE.matcher(Cells.strip(name)).matches();
    }

    static JoinKey of(Dataset cohort, Dataset file, @Nullable String given) {
        if (given != null && !given.isEmpty()) {
            return new JoinKey(PersonIds.names(cohort.table.header(), given));
        }
        Predicate<String> shared =
                name -> Header.search(cohort.table.header(), name).isPresent()
                        && Header.search(file.table.header(), name).isPresent();
        if (shared.test("USUBJID")) {
            return new JoinKey(List.of("USUBJID"));
        }
        if (shared.test("SUBJID")) {
            List<String> own = PersonIds.SUBJID.stream()
                    .filter(name -> Header.search(cohort.table.header(), name).isPresent())
                    .toList();
            JoinKey key = new JoinKey(own.stream().filter(shared).toList());
            if (key.count(cohort) < new JoinKey(own).count(cohort)) {
                throw InvalidInput.field(
                        InvalidInput.Reason.DUPLICATE,
                        "reading.join",
                        "in " + cohort.source.name() + " it takes " + String.join(" and ", own)
                                + " to tell people apart, and " + file.source.name() + " lacks one of these");
            }
            return key;
        }
        List<String> common = cohort.table.header().stream()
                .map(Cells::strip)
                .filter(name -> !name.isEmpty())
                .filter(shared)
                .toList();
        Optional<String> record = cohort.ids
                .redcap()
                .map(export -> Cells.strip(cohort.table.header().get(export.id())))
                .filter(shared)
                .filter(name ->
                        isIdLike(name) || file.ids.positions().equals(List.of(Header.find(file.table.header(), name))));
        if (record.isPresent()) {
            return new JoinKey(List.of(record.get()));
        }
        if (common.size() != 1 || !isIdLike(common.get(0)) || new JoinKey(common).count(cohort) < cohort.table.rows()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD,
                    "reading.id",
                    "name the column of the person's id, on which " + file.source.name() + " is joined to "
                            + cohort.source.name() + ". "
                            + (common.isEmpty()
                                    ? "They share no column, so give it the same name in both"
                                    : "They share "
                                            + common.stream()
                                                    .limit(8)
                                                    .map(Text::quote)
                                                    .collect(Collectors.joining(", "))));
        }
        return new JoinKey(common);
    }

    List<Integer> positions(Dataset file) {
        return names.stream()
                .map(name -> Header.find(file.table.header(), name))
                .toList();
    }

    /** Gives a row's id as it is written, with a bar between its parts; empty for a blank. */
    IntFunction<String> ids(Dataset file) {
        List<RawColumn> parts = positions(file).stream().map(file.table::column).toList();
        return row -> Cells.isBlank(parts.get(0).text(row))
                ? ""
                : parts.size() == 1
                        ? parts.get(0).text(row)
                        : parts.stream().map(part -> part.text(row)).collect(Collectors.joining("|"));
    }

    /** Whether the file holds the id as a number, which has lost any padding that it had. */
    boolean isNumber(Dataset file) {
        RawColumn ids = file.table.column(positions(file).get(0));
        return IntStream.range(0, file.table.rows()).anyMatch(row -> ids.listed(row) == null);
    }

    /** An id without what a change of type or width would alter: 007, 7, 7.0 and 7e+00 are one. */
    static String plain(String id) {
        return Splitter.on('|')
                .splitToStream(id.toUpperCase(Locale.ROOT))
                .map(part -> NUMBER.matcher(part).matches()
                        ? new BigDecimal(part).stripTrailingZeros().toPlainString()
                        : PADDING.matcher(part).replaceAll(""))
                .collect(Collectors.joining("|"));
    }

    private long count(Dataset file) {
        return IntStream.range(0, file.table.rows())
                .mapToObj(ids(file))
                .distinct()
                .count();
    }
}
