package org.limen.inference.stats;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.limen.core.message.Standing;

/**
 * Everything that is amiss with one number.
 *
 * @param all the gravest first; {@code OK} only when it stands alone
 */
public record Verdict(List<Standing> all) {
    public Verdict {
        all = all.stream()
                .filter(standing -> standing != Standing.OK)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
        all = all.isEmpty() ? List.of(Standing.OK) : all;
    }

    public static Verdict of(Standing standing) {
        return new Verdict(List.of(standing));
    }

    /** Targeting gives the gravest status, and says apart whether overlap is weak. */
    public static Verdict of(Standing standing, boolean weakOverlap) {
        return new Verdict(List.of(standing, weakOverlap ? Standing.WEAK_OVERLAP : Standing.OK));
    }

    public Standing gravest() {
        return all.get(0);
    }

    public Verdict and(Standing other) {
        return and(of(other));
    }

    public Verdict and(Verdict other) {
        return new Verdict(Stream.concat(all.stream(), other.all.stream()).toList());
    }

    /** Whether the number may neither reject a hypothesis nor rule a value out. */
    public boolean suspectsBias() {
        return all.stream().anyMatch(Standing::suspectsBias);
    }
}
