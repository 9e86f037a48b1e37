package org.limen.core.table;

import java.util.List;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/**
 * One standardized input of the learners. Standardizing in double precision keeps the digits of dates and other
 * large numbers, which XGBoost's floats would lose.
 *
 * @param fill for {@link Source#NUMBER}, the stand-in for a missing cell
 * @param knownLabels on a categorical column's first feature, every label seen at fitting
 */
public record Feature(
        String column,
        Source source,
        double fill,
        String label,
        double center,
        double scale,
        List<String> knownLabels) {
    /** What is read from the column. */
    public enum Source {
        NUMBER,
        LABEL,
        IS_MISSING
    }

    public String name() {
        return switch (source) {
            case NUMBER -> column;
            case LABEL -> column + " = " + label;
            case IS_MISSING -> column + " is blank";
        };
    }

    public double[] apply(Variable variable) {
        double[] cells = source == Source.NUMBER ? variable.numbers("column, as at fitting,") : variable.values();
        double code = source == Source.LABEL ? codeIn(variable) : -1;
        double[] values = new double[cells.length];
        for (int i = 0; i < cells.length; i++) {
            boolean missing = Double.isNaN(cells[i]);
            double raw = switch (source) {
                case NUMBER -> missing ? fill : cells[i];
                case LABEL -> cells[i] == code ? 1 : 0;
                case IS_MISSING -> missing ? 1 : 0;
            };
            values[i] = (raw - center) / scale;
        }
        return values;
    }

    private int codeIn(Variable variable) {
        List<String> labels = variable.labels();
        if (labels == null) {
            throw InvalidInput.column(
                    InvalidInput.Reason.WRONG_TYPE, column, "it held categories at fitting, but now holds numbers");
        }
        for (int row = 0; row < variable.values().length && !knownLabels.isEmpty(); row++) {
            if (!variable.isMissing(row) && !knownLabels.contains(variable.text(row))) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        column,
                        row,
                        Text.quote(variable.text(row)) + " was not seen at fitting");
            }
        }
        return labels.indexOf(label);
    }
}
