package org.limen.files;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limen.core.table.Variable;
import org.limen.files.ReadOptions.Use;
import org.limen.files.persons.RowValues;

/** The columns of an analysis once they are read, by the part that they play. */
final class Analysed {
    final List<Variable> all;
    final List<Variable> markers;
    final List<Variable> covariates;
    final Variable outcome;
    final Optional<Variable> time;
    final Optional<Variable> cluster;
    final Optional<Variable> by;
    /** The outcome, and the columns that were made from it. */
    final List<Variable> endings;

    private final Optional<Variable> competing;
    private final boolean isCensoringCode;

    Analysed(ReadOptions options, List<Variable> variables, String competingColumn) {
        Function<String, Optional<Variable>> named = name -> variables.stream()
                .filter(variable -> variable.name().equals(name))
                .findFirst();
        Function<Use, List<Variable>> of = use -> options.named(use).stream()
                .flatMap(name -> named.apply(name).stream())
                .toList();
        all = List.copyOf(variables);
        markers = of.apply(Use.MARKER);
        covariates = options.design().covariates().stream()
                .flatMap(name -> named.apply(name).stream())
                .toList();
        isCensoringCode = !of.apply(Use.CENSOR).isEmpty();
        // A marker that is named as the outcome too is refused later.
        outcome = Stream.of(Use.CENSOR, Use.OUTCOME, Use.MARKER)
                .flatMap(use -> of.apply(use).stream())
                .findFirst()
                .orElseThrow();
        time = of.apply(Use.TIME).stream().findFirst();
        cluster = named.apply(options.design().cluster());
        by = named.apply(options.design().by());
        competing = named.apply(competingColumn);
        endings = Stream.of(Optional.of(outcome), competing, named.apply(DataFile.asWritten(outcome.name())))
                .flatMap(Optional::stream)
                .toList();
    }

    RowValues values() {
        return new RowValues(markers, covariates, outcome, time, this::isEvent);
    }

    int rows() {
        return outcome.values().length;
    }

    boolean isEvent(int i) {
        return !isCompeting(i) && (isCensoringCode ? outcome.values()[i] == 0 : outcome.values()[i] > 0);
    }

    boolean isCompeting(int i) {
        return competing.filter(kinds -> kinds.values()[i] > 0).isPresent();
    }

    boolean hasMarker(int i) {
        return markers.stream().anyMatch(marker -> !marker.isMissing(i));
    }

    /** Whether the row has a marker or a covariate. */
    boolean hasBaseline(int i) {
        return hasMarker(i) || covariates.stream().anyMatch(covariate -> !covariate.isMissing(i));
    }
}
