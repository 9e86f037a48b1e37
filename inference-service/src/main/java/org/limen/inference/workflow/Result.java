package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.message.Notice;

/** An analysis's answer. Marker values are as the caller would write them, and risks on the outcome's own scale. */
public final class Result {
    public final List<Part> parts;
    public final List<Notice> notices;
    private final List<Answers<?>> answers;

    /** One group and marker. */
    public record Part(String group, String marker, SampleSummary sample) {}

    Result(List<Part> parts, List<Answers<?>> answers, List<Notice> notices) {
        this.parts = parts;
        this.answers = answers;
        this.notices = notices;
    }

    /** One for each part. */
    @SuppressWarnings("unchecked") // The answers that hold this very estimand are of its type.
    public <A> List<A> answers(Estimand<A> estimand) {
        return (List<A>) answers.stream()
                .filter(own -> own.estimand == estimand)
                .findFirst()
                .orElseThrow()
                .parts();
    }
}
