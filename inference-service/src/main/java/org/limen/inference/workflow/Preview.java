package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Review;
import org.limen.inference.sampling.Sampling;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;

/** What is known of an analysis before anything is fitted. */
public record Preview(List<Part> parts, List<Notice> notices) {
    /** One group and marker. */
    public record Part(String group, String marker, Review review) {}

    /** Refuses what the analysis would refuse before its first fit. */
    public static Preview of(Study study, Question question) {
        Set<Notice> notices = new LinkedHashSet<>();
        study.check(notices::add);
        List<Part> parts = new ArrayList<>();
        for (Variable marker : study.markers()) {
            for (Selection.Group group : study.groups()) {
                question.confidence().cancellation().check();
                Sampling sampling = study.sampling(group, marker, notices::add);
                Weighting weighting = sampling.weigh(new Alike(sampling.cohort().rows()));
                question.thresholdsOn(List.of(weighting), study.direction());
                parts.add(new Part(group.label(), marker.name(), sampling.review(weighting)));
            }
        }
        return new Preview(parts, List.copyOf(notices));
    }

    /** Everyone has the same probabilities, which the design then scales to each stratum's share. */
    private record Alike(int size) implements Sampling.Models {
        @Override
        public double[] samplingProbability(int[] rows) {
            return Rows.filled(rows.length, 0.5);
        }

        @Override
        public double[] dropoutProbability(double time) {
            return new double[size];
        }

        @Override
        public double[] observationProbability() {
            return Rows.filled(size, 1);
        }
    }
}
