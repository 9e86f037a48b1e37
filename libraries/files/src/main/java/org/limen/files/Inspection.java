package org.limen.files;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;
import org.limen.files.format.Request;

/** A whole file, as it is read. */
public record Inspection(int rows, List<ColumnProfile> columns, Set<Notice> notices) {
    /** Enough to keep the spelling of any column of categories. */
    private static final int SPELLINGS = 2_000;

    public static Inspection of(Source source, ReadOptions.Notation notation) {
        Set<Notice> notices = new LinkedHashSet<>();
        Request request = notation.request(List.of());
        RawTable table = RawTable.read(
                source,
                request,
                header -> {
                    Stream.concat(notation.missing().columns(), notation.blankIsNo().stream())
                            .forEach(name -> Header.find(header, name));
                    return IntStream.range(0, header.size()).boxed().collect(Collectors.toMap(c -> c, c -> SPELLINGS));
                },
                records -> {},
                notices::add);
        int[] all = Rows.all(table.rows());
        List<FileColumn> columns = IntStream.range(0, table.header().size())
                .mapToObj(c -> new FileColumn(
                        Cells.strip(table.header().get(c)), FileRows.of(table, all), c, notation, notices::add))
                .toList();
        columns.forEach(FileColumn::warnOfCells);
        DecimalMarks marks = new DecimalMarks(notation.decimal(), table.suggestsDecimalComma(), columns);
        PersonIds ids = PersonIds.find(table.header(), null);
        ids.repeated(table, all, notices::add)
                .filter(persons -> source.canBeReadAgain())
                .ifPresent(persons -> {
                    int[] most = Collections.max(
                            Arrays.asList(
                                    Rows.byCode(Variable.numeric("", persons).codes())),
                            Comparator.comparingInt(rows -> Double.isNaN(persons[rows[0]]) ? 0 : rows.length));
                    notices.add(new Notice(
                            "PERSONS_REPEAT",
                            "Some people have several rows: "
                                    + RowDifferences.describe(
                                            source,
                                            request,
                                            ids.positions().get(0),
                                            most,
                                            table.header()::get,
                                            c -> false)
                                    + "."));
                });
        return new Inspection(
                all.length,
                IntStream.range(0, columns.size())
                        .mapToObj(c -> new ColumnProfile(columns.get(c), table.label(c), marks))
                        .toList(),
                notices);
    }
}
