package org.limen.files.format;

import java.util.ArrayList;
import java.util.List;

/** Splits a line at spaces, as R's write.table and aligned listings need. */
final class SpacedCells {
    private SpacedCells() {}

    /** No cells if a quotation mark is unclosed. With {@code runs}, several spaces are one separator, not empty cells. */
    static List<String> split(String line, boolean runs) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        boolean begun = false;
        for (int at = 0; at < line.length(); at++) {
            char c = line.charAt(at);
            if (quoted && (line.startsWith("\\\"", at) || line.startsWith("\"\"", at))) {
                cell.append(line.charAt(++at));
            } else if (c == '"' && (quoted || !begun)) {
                quoted = !quoted;
                begun = true;
            } else if (quoted || (c != ' ' && c != '\t')) {
                cell.append(c);
                begun = true;
            } else if (begun || !runs) {
                cells.add(cell.toString());
                cell.setLength(0);
                begun = false;
            }
        }
        if (begun || !runs) {
            cells.add(cell.toString());
        }
        return quoted ? List.of() : cells;
    }
}
