package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;

/** One estimand's answers, marker by marker and within that group by group. */
final class Answers<A> {
    final Estimand<A> estimand;
    final List<A> parts = new ArrayList<>();

    /** A task whose answer is to be the next. */
    record Pending<A>(Estimand.Task<A> task, List<A> parts) {
        void infer(Estimates estimates, Baselines baselines) {
            parts.add(task.infer(estimates, baselines));
        }
    }

    Answers(Estimand<A> estimand) {
        this.estimand = estimand;
    }

    Pending<A> on(Estimand.About about, Weighting cohort, List<Weighting> compared) {
        return new Pending<>(estimand.on(about, cohort, compared), parts);
    }

    /** The markers of one group are a family. */
    void adjustAcrossMarkers(int groups, Confidence confidence) {
        for (int g = 0; g < groups; g++) {
            int[] members =
                    IntStream.iterate(g, p -> p < parts.size(), p -> p + groups).toArray();
            List<A> adjusted = estimand.acrossMarkers(
                    Arrays.stream(members).mapToObj(parts::get).toList(), confidence);
            IntStream.range(0, members.length).forEach(m -> parts.set(members[m], adjusted.get(m)));
        }
    }
}
