package org.limen.runner;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.random.Seeds;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Plan;
import org.limen.v1.Range;
import org.limen.v1.Roles;

/** Turns a plan's roles and options into a request's. */
public final class Plans {
    private Plans() {}

    /** With marker values on the scale of the analysis, and each learner given the tuning. */
    public static AnalysisOptions options(Plan plan) {
        AnalysisOptions.Builder options = (plan.getReading().getLog10()
                        ? withMarkerValues(plan, Plans::logarithm)
                        : plan)
                .getOptions().toBuilder();
        LearnerOptions tuning =
                options.getLearner().toBuilder().clearLearner().clearMembers().build();
        if (options.hasOutcomeLearner()) {
            options.setOutcomeLearner(tuning.toBuilder().mergeFrom(options.getOutcomeLearner()));
        }
        if (options.hasPropensityLearner()) {
            options.setPropensityLearner(tuning.toBuilder().mergeFrom(options.getPropensityLearner()));
        }
        return options.setSeed(options.hasSeed() ? options.getSeed() : Seeds.DEFAULT)
                .build();
    }

    static Roles roles(Plan plan) {
        Roles.Builder roles = plan.getRoles().toBuilder();
        if (roles.getMarkersCount() == 0) {
            throw InvalidInput.field(InvalidInput.Reason.MISSING_FIELD, Option.MARKER.field, "it is required");
        }
        if (roles.getOutcome().isEmpty() && roles.getCensor().isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD,
                    Option.OUTCOME.field,
                    "it is required, or else {roles.censor} with {roles.time}");
        }
        // With one marker there is one column of weights, whose name may hold a comma.
        if (roles.getMarkerWeightsCount() == 1 || (roles.getMarkersCount() == 1 && roles.getMarkerWeightsCount() > 0)) {
            roles.setWeight(String.join(",", roles.getMarkerWeightsList())).clearMarkerWeights();
        }
        return (roles.getOutcome().equals(roles.getCensor()) ? roles.clearOutcome() : roles).build();
    }

    /** Every value that is in the marker's units. */
    static List<Double> markerValues(Plan plan) {
        List<Double> values = new ArrayList<>();
        withMarkerValues(plan, (option, value) -> {
            values.add(value);
            return value;
        });
        return values;
    }

    private static Plan withMarkerValues(Plan plan, BiFunction<Option, Double, Double> change) {
        Plan.Builder changed = plan.toBuilder();
        for (Option option : Option.values()) {
            if (option.unit == Unit.MARKER) {
                Object given =
                        Values.holder(plan.toBuilder(), option).getAllFields().get(option.type());
                if (given != null) {
                    Values.holder(changed, option)
                            .setField(option.type(), changed(given, value -> change.apply(option, value)));
                }
            }
        }
        return changed.build();
    }

    private static Object changed(Object value, DoubleUnaryOperator change) {
        if (value instanceof Range range) {
            return range.toBuilder()
                    .setLow(change.applyAsDouble(range.getLow()))
                    .setHigh(change.applyAsDouble(range.getHigh()))
                    .build();
        }
        return value instanceof List<?> list
                ? list.stream().map(each -> changed(each, change)).toList()
                : change.applyAsDouble((Double) value);
    }

    private static double logarithm(Option option, double value) {
        if (!(value > 0)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    option.field,
                    "with {reading.log10} its values are in the file's units and must be positive, but one is "
                            + Text.number(value));
        }
        return Math.log10(value);
    }
}
