package org.limen.files;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limen.core.table.Variable;
import org.limen.files.ReadOptions.Use;

/** The columns of an analysis once they are read, by the part that they play. */
final class Analysed {
    final List<Variable> markers;
    final Variable outcome;
    private final boolean isCensoringCode;

    Analysed(ReadOptions options, List<Variable> variables) {
        Function<Use, List<Variable>> of = use -> variables.stream()
                .filter(variable -> options.columns().get(variable.name()) == use)
                .toList();
        markers = of.apply(Use.MARKER);
        isCensoringCode = !of.apply(Use.CENSOR).isEmpty();
        // A marker that is named as the outcome too is refused later.
        outcome = Stream.of(Use.CENSOR, Use.OUTCOME, Use.MARKER)
                .flatMap(use -> of.apply(use).stream())
                .findFirst()
                .orElseThrow();
    }

    boolean isEvent(int i) {
        return isCensoringCode ? outcome.values()[i] == 0 : outcome.values()[i] > 0;
    }

    boolean hasMarker(int i) {
        return markers.stream().anyMatch(marker -> !marker.isMissing(i));
    }
}
