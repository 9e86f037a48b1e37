package org.limen.inference.estimand.bridge;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.OtherStudy;

/**
 * The other study's people who are unlike anyone in the trial's sample.
 *
 * @param share of the weight
 * @param who the commonest reasons, for a sentence
 */
record Strangers(double share, String who) {

    private static final int MOST_NAMED = 3;

    /** @param marker theirs, oriented */
    static Strangers among(
            OtherStudy.People people, double[] marker, Cohort sample, MarkerShape shape, IntPredicate isRare) {
        Map<String, IntPredicate> reasons = new LinkedHashMap<>();
        DoubleSummaryStatistics seen = Arrays.stream(sample.marker()).summaryStatistics();
        IntPredicate beyond = i -> marker[i] < seen.getMin() || marker[i] > seen.getMax();
        reasons.put("a marker outside the trial's values", beyond);
        reasons.put(
                "a marker in a gap between the trial's values, as when two assays' limits or dilutions differ",
                beyond.negate().and(i -> !shape.spans(marker[i])));
        for (Variable own : sample.covariates()) {
            people.covariates().stream()
                    .filter(other -> other.name().equals(own.name()))
                    .forEach(other -> add(own, other, reasons));
        }
        IntPredicate plainly =
                reasons.values().stream().reduce(IntPredicate::or).orElseThrow();
        reasons.put("a marker and covariates that hardly ever go together there", isRare.and(plainly.negate()));
        ToDoubleFunction<IntPredicate> share =
                test -> Stats.mean(Rows.compute(marker.length, i -> test.test(i) ? 1 : 0), people.weights());
        return new Strangers(
                share.applyAsDouble(plainly.or(isRare)),
                reasons.entrySet().stream()
                        .map(reason -> Map.entry(reason.getKey(), share.applyAsDouble(reason.getValue())))
                        .filter(reason -> reason.getValue() >= Enough.SHARE_TO_MATTER)
                        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                        .limit(MOST_NAMED)
                        .map(reason -> Text.percent(reason.getValue(), 2) + " have " + reason.getKey())
                        .collect(Collectors.joining("; ")));
    }

    private static void add(Variable own, Variable other, Map<String, IntPredicate> reasons) {
        String name = Text.quote(own.name());
        double[] seen = Stats.distinct(Arrays.stream(own.values())
                .filter(value -> !Double.isNaN(value))
                .toArray());
        if (own.missingRows().length == 0) {
            reasons.put("a blank " + name, other::isMissing);
        }
        if (own.labels() != null) {
            IntPredicate unseen = i -> !other.isMissing(i) && Arrays.binarySearch(seen, other.values()[i]) < 0;
            IntStream.range(0, other.values().length)
                    .filter(unseen)
                    .findFirst()
                    .ifPresent(first -> reasons.put(
                            "a level of " + name + " that is absent there, such as " + Text.quote(other.text(first)),
                            unseen));
        } else if (seen.length > 0) {
            reasons.put(
                    name + " under " + Text.rounded(seen[0], 4) + ", the least there",
                    i -> other.values()[i] < seen[0]);
            reasons.put(
                    name + " over " + Text.rounded(seen[seen.length - 1], 4) + ", the greatest there",
                    i -> other.values()[i] > seen[seen.length - 1]);
        }
    }
}
