package org.limen.inference.workflow;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.limen.core.work.Workers;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;

/** One estimand's answers, marker by marker and within that group by group. They may arrive in any order. */
final class Answers<A> {
    final Estimand<A> estimand;
    private final AtomicReferenceArray<A> parts;
    private final int groups;

    /** A task, and the place for its answer. */
    record Pending<A>(Estimand.Task<A> task, Consumer<A> place) {
        void infer(Estimates estimates, Baselines baselines) {
            place.accept(task.infer(estimates, baselines));
        }
    }

    Answers(Estimand<A> estimand, int markers, int groups) {
        this.estimand = estimand;
        this.groups = groups;
        parts = new AtomicReferenceArray<>(markers * groups);
    }

    Pending<A> on(int marker, int group, Estimand.About about, Weighting cohort, List<Weighting> compared) {
        return new Pending<>(
                estimand.on(about, cohort, compared), answer -> parts.set(marker * groups + group, answer));
    }

    List<A> parts() {
        return IntStream.range(0, parts.length()).mapToObj(parts::get).toList();
    }

    /** The markers of one group are a family. */
    void adjustAcrossMarkers(Confidence confidence, Workers workers) {
        for (int g = 0; g < groups; g++) {
            int[] members = IntStream.iterate(g, p -> p < parts.length(), p -> p + groups)
                    .toArray();
            List<A> adjusted = estimand.acrossMarkers(
                    Arrays.stream(members).mapToObj(parts::get).toList(), confidence, workers);
            IntStream.range(0, members.length).forEach(m -> parts.set(members[m], adjusted.get(m)));
        }
    }
}
