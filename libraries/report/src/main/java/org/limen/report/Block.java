package org.limen.report;

import java.util.List;
import org.limen.report.table.Captioned;

/** A part of a view's results, which the terminal and the page each lay out in their own way. */
public sealed interface Block {
    /** A table that is always shown. */
    record Shown(Captioned table) implements Block {}

    /** Sentences about the table before them. */
    record Sentences(List<String> sentences) implements Block {}

    /**
     * Detail that the page folds away under a title.
     *
     * @param printed those of the tables, or the shorter forms of them, that the terminal shows
     */
    record Folded(String title, List<Captioned> tables, List<Captioned> printed) implements Block {}
}
