package org.limen.report;

import java.util.Locale;
import org.limen.core.message.Text;
import org.limen.v1.JoinedFile;

/** Says how files were joined. */
public final class JoinSentences {
    private JoinSentences() {}

    public static String of(JoinedFile join) {
        return String.format(
                        Locale.ROOT,
                        "In %s (%s), %,d of the cohort's %s had a match on %s",
                        join.getName(),
                        join.getSource(),
                        join.getMatched(),
                        Text.count((long) join.getMatched() + join.getUnmatched(), "row"),
                        String.join(" and ", join.getKeyList()))
                + (join.getWhereCount() == 0
                        ? ""
                        : ", among the " + Text.count(join.getRowsPicked(), "row") + " with "
                                + Wording.filters(join.getWhereList()))
                + (join.getRowsOfNobody() == 0
                        ? ""
                        : "; " + Text.count(join.getRowsOfNobody(), "row") + " belonged to nobody in the cohort")
                + ".";
    }
}
