package org.limen.inference.stats;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.limen.core.message.Status;

/**
 * Everything that is amiss with one number.
 *
 * @param all the gravest first; {@code OK} only when it stands alone
 */
public record Statuses(List<Status> all) {
    public Statuses {
        all = all.stream()
                .filter(status -> status != Status.OK)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
        all = all.isEmpty() ? List.of(Status.OK) : all;
    }

    public static Statuses of(Status status) {
        return new Statuses(List.of(status));
    }

    /** Targeting gives the gravest status, and says apart whether overlap is weak. */
    public static Statuses of(Status status, boolean weakOverlap) {
        return new Statuses(List.of(status, weakOverlap ? Status.WEAK_OVERLAP : Status.OK));
    }

    public Status gravest() {
        return all.get(0);
    }

    public Statuses and(Status other) {
        return and(of(other));
    }

    public Statuses and(Statuses other) {
        return new Statuses(Stream.concat(all.stream(), other.all.stream()).toList());
    }

    /** Whether the number may neither reject a hypothesis nor rule a value out. */
    public boolean suspectsBias() {
        return all.stream().anyMatch(Status::suspectsBias);
    }
}
