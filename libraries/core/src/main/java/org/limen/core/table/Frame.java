package org.limen.core.table;

import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** Columns of equal length. */
public record Frame(List<Variable> variables) {
    public int rows() {
        return variables.get(0).values().length;
    }

    /** The column that the request's {@code field} names. */
    public Variable get(String name, String field) {
        if (name.isEmpty()) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, field, "a column must be named");
        }
        return variables.stream()
                .filter(variable -> variable.name().equals(name))
                .findFirst()
                .orElseThrow(() -> InvalidInput.field(
                        InvalidInput.Reason.UNKNOWN_COLUMN, field, "the table has no column " + Text.quote(name)));
    }

    public List<Variable> getAll(List<String> names, String field) {
        if (new HashSet<>(names).size() < names.size()) {
            throw InvalidInput.field(InvalidInput.Reason.DUPLICATE, field, "a column is listed twice");
        }
        return names.stream().map(name -> get(name, field)).toList();
    }

    /** As {@link #get}, for a role that may be left empty. */
    public @Nullable Variable optional(String name, String field) {
        return name.isEmpty() ? null : get(name, field);
    }
}
