package org.limen.inference.study;

import java.util.Arrays;
import java.util.List;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/**
 * The name of the column that plays each part; empty where an optional part is not played.
 *
 * @param categorical the covariates that the caller says are factors, however many levels they have
 * @param weights none, or one for each marker
 */
public record ColumnRoles(
        List<String> markers,
        Response response,
        List<String> covariates,
        List<String> categorical,
        List<String> weights,
        String cluster,
        String fold,
        String id) {
    /** The columns that say what happened. */
    public record Response(String outcome, String observed, String time, String censor, String competing) {
        /** Y, which is missing where Δ = 0; or, with a time, the event indicator. */
        Variable read(Frame frame, int[] used) {
            if (!censor.isEmpty()) {
                Variable code = frame.get(censor, "roles.censor")
                        .requireComplete(used, "censoring code")
                        .require(
                                used,
                                "censoring code",
                                c -> c >= 0 && c == Math.rint(c),
                                "0 for the event, or 1, 2 and so on for censoring");
                return Variable.numeric(censor, Rows.compute(frame.rows(), i -> code.values()[i] == 0 ? 1 : 0));
            }
            Variable given = frame.get(outcome, "roles.outcome");
            Variable delta = frame.optional(observed, "roles.observed");
            if (delta == null) {
                return given;
            }
            delta.requireComplete(used, "mark of an observed outcome")
                    .require(used, "mark of an observed outcome", d -> d == 0 || d == 1, "0 or 1");
            double[] values = given.requireComplete(
                            Arrays.stream(used)
                                    .filter(i -> delta.values()[i] == 1)
                                    .toArray(),
                            "outcome, which " + Text.quote(observed) + " says was observed,")
                    .numbers("outcome");
            return Variable.numeric(
                    outcome, Rows.compute(values.length, i -> delta.values()[i] == 1 ? values[i] : Double.NaN));
        }
    }
}
