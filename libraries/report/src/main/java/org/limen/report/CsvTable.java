package org.limen.report;

import java.util.List;
import java.util.function.Function;
import org.limen.report.table.Sheet;
import org.limen.v1.ResultFile;

/**
 * A table for programs. Which columns it has depends on the options alone, never on the data.
 *
 * @param name of its file, and for choosing it
 * @param holds a sentence for the packages' reference pages
 */
public record CsvTable(String name, String holds, Function<Wording, Sheet> sheet) {
    public static List<CsvTable> all() {
        return View.all(View::tables);
    }

    public Sheet of(ResultFile file) {
        return sheet.apply(new Wording(file));
    }
}
