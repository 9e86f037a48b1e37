package org.limen.files.format;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;

/** The lines under a header, without the empty ones, and without the notes and summary rows that follow the table. */
final class TableBody implements Line.Source {
    private static final String REST =
            "(\\s*[(\\[:=].*|\\s+(of|for|across|over)\\s.*|\\s+(all|overall|titers?|titres?|values?|n)|s?\\.?)";
    private static final Pattern SUMMARY = Pattern.compile(
            "(?i)((grand |sub-?|overall )?total|(geometric |arithmetic |geo\\.? ?|overall )?mean|average|median|sum|gm[tc]"
                    + "|standard (deviation|error)|st(d)?\\.? ?dev|minimum|maximum|variance|count|overall|summary"
                    + "|[lu]?lo[qd]|cut-?off|mittelwert|summe|gesamt|moyenne|somme|promedio|totale?)" + REST);
    /** These are names, states and flags too, so they count only where something else sets the row apart. */
    private static final Pattern SHORT_SUMMARY = Pattern.compile(
            "(?i)(n|sd|se|sem|cv%?|%cv|min|max|avg|iqr|range|all|(lower |upper )?95 ?% ?ci.*|\\S.* (total|mean))"
                    + REST);

    private static final Pattern NOTE =
            Pattern.compile("(?is)([*#†‡]|(foot)?notes?\\b|sources?\\b|legend\\b|key\\b|nb\\b).*");
    private static final int LONGEST_SUMMARY = 48;
    private static final int MOST_HELD = 200;
    private static final int ROWS_REMEMBERED = 500;

    private final Line.Source lines;
    private final int width;
    private final Consumer<Notice> notices;
    private final Deque<Line> ready = new ArrayDeque<>();
    /** Lines that are a footer if the table does not go on after them. */
    private final List<Line> held = new ArrayList<>();
    /** What the rows so far begin with: all of the first rows', and later those that look like a summary. */
    private final Set<String> beginnings = new HashSet<>();

    private long rows;
    private long repeats;
    private long empty;
    private long lastFilled;
    private boolean apart;
    /** Whether every row so far has its first cell. */
    private boolean alwaysNamed = true;

    private boolean ended;

    TableBody(Line.Source lines, int width, Consumer<Notice> notices) {
        this.lines = lines;
        this.width = width;
        this.notices = notices;
    }

    @Override
    public @Nullable Line next() throws IOException {
        while (ready.isEmpty() && !ended) {
            Line line = lines.next();
            FileLimits.checkRows(rows + empty);
            if (line == null) {
                finish();
            } else if (line.firstFilled() < 0) {
                empty++;
            } else {
                take(line);
            }
        }
        return ready.poll();
    }

    private void take(Line line) {
        apart = !held.isEmpty() || line.number() > lastFilled + 1;
        lastFilled = line.number();
        if (rows > 0 && held.size() < MOST_HELD && (isSummary(line) || isNote(line))) {
            held.add(line);
            return;
        }
        for (Line inside : held) {
            if (inside.totals() || (SUMMARY.matcher(beginning(inside)).matches() && repeats * 10 <= rows && rows > 4)) {
                throw FileLimits.unreadable("line " + inside.number() + " looks like a summary row ("
                        + Text.quote(beginning(inside)) + "), but the table goes on after it; remove it");
            }
            if (filled(inside) == 1 && width > 2 && beginning(inside).indexOf(' ') > 0) {
                throw FileLimits.unreadable(
                        "line " + inside.number() + " holds only a heading or a note (" + Text.quote(beginning(inside))
                                + "), and more rows follow it. Remove it if they belong to the table, or else move them to another file");
            }
            release(inside, true);
        }
        held.clear();
        release(line, false);
    }

    private void release(Line line, boolean remember) {
        if ((++rows <= ROWS_REMEMBERED || remember) && !beginnings.add(beginning(line))) {
            repeats += rows <= ROWS_REMEMBERED ? 1 : rows;
        }
        alwaysNamed &= line.firstFilled() == 0;
        ready.add(line);
    }

    private boolean isSummary(Line line) {
        String word = beginning(line);
        return line.totals()
                || (apart && alwaysNamed && repeats == 0 && rows > 10 && line.firstFilled() > 0)
                || (word.length() <= LONGEST_SUMMARY
                        && !isId(word)
                        && !beginnings.contains(word)
                        && (SUMMARY.matcher(word).matches()
                                || ((apart || (repeats == 0 && rows > 10 && filled(line) < width))
                                        && SHORT_SUMMARY.matcher(word).matches())));
    }

    /** A lone word right under the table is taken for a person of whom only the id is known. */
    private boolean isNote(Line line) {
        String text = beginning(line);
        if (width < 2
                || !(line.cell(line.firstFilled()) instanceof Cell.Written)
                || beginnings.contains(text)
                || !(apart
                        || text.indexOf(' ') > 0
                        || (!isId(text) && NOTE.matcher(text).matches()))
                || Cells.isBlank(text)) {
            return false;
        }
        long filled = filled(line);
        boolean announced = NOTE.matcher(text).matches();
        boolean prose = CharMatcher.is(' ').countIn(text) >= 2;
        return filled == 1
                ? announced || prose || (!isId(text) && (apart || text.indexOf(' ') > 0))
                : filled < width
                        && (announced || (apart && prose && line.cells().size() != width));
    }

    private void finish() {
        ended = true;
        if (empty > 0) {
            notices.accept(new Notice(
                    "EMPTY_ROWS_SKIPPED", "Skipped " + Text.count(empty, "row") + " in which every cell is empty."));
        }
        if (!held.isEmpty()) {
            notices.accept(new Notice(
                    "FOOTER_SKIPPED",
                    "Skipped " + Text.count(held.size(), "row") + " of notes or summaries under the table: "
                            + held.stream()
                                    .limit(5)
                                    .map(line -> "line " + line.number() + " (" + Text.quote(beginning(line)) + ")")
                                    .collect(Collectors.joining(", "))
                            + (held.size() > 5 ? ", and more." : ".")));
        }
    }

    /** Ids and numbers end in a digit. Testing that first spares nearly every row the patterns. */
    private static boolean isId(String text) {
        return text.isEmpty() || (Character.isDigit(text.charAt(text.length() - 1)) && text.indexOf('=') < 0);
    }

    /** A cell merged across columns counts once. */
    private static long filled(Line line) {
        Cell first = line.cell(line.firstFilled());
        long count = line.cells().stream().filter(cell -> !cell.isEmpty()).count();
        return line.cells().stream().allMatch(cell -> cell.isEmpty() || cell.equals(first)) ? 1 : count;
    }

    private static String beginning(Line line) {
        return line.cell(line.firstFilled()).text();
    }
}
