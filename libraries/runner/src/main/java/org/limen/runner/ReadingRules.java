package org.limen.runner;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.files.ReadOptions;
import org.limen.files.ReadOptions.Use;
import org.limen.support.Enums;
import org.limen.support.Filters;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.BelowLimit;
import org.limen.v1.Cut;
import org.limen.v1.DateOrder;
import org.limen.v1.DecimalMark;
import org.limen.v1.Reading;
import org.limen.v1.Roles;

/** Turns a plan into instructions for the file's reader. */
public final class ReadingRules {
    private ReadingRules() {}

    /** How the file is written, whatever is asked of it. */
    public static ReadOptions.Notation notation(Reading reading) {
        return new ReadOptions.Notation(
                reading.hasSheet() ? reading.getSheet() : null,
                reading.hasEncoding() ? charset(reading.getEncoding()) : null,
                Enums.resolve(reading.getDecimal(), DecimalMark.DECIMAL_MARK_AUTO, "reading.decimal"),
                Enums.resolve(reading.getDateOrder(), DateOrder.DATE_ORDER_UNSPECIFIED, "reading.date_order"),
                ReadOptions.ByColumn.parse("reading.missing", reading.getMissingList()),
                reading.getBlankIsNoList());
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE,
                    "reading.encoding",
                    Text.quote(name) + " is not an encoding, such as UTF-8 or windows-1252");
        }
    }

    static ReadOptions options(Reading reading, Roles roles, AnalysisOptions analysis) {
        if (reading.getLog10() && reading.getMarkerIsLog10()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "reading.log10",
                    "with {reading.marker_is_log10} the logarithm would be taken twice");
        }
        if (reading.hasEvent() && roles.getOutcome().isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "reading.event",
                    "with {roles.censor} the event is always 0");
        }
        if (reading.getCompetingCount() > 0 && roles.getTime().isEmpty()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "reading.competing",
                    "it needs {roles.time} and {options.horizons}");
        }
        List<Condition> where = analysis.getWhereList().stream()
                .map(filter -> Filters.read(filter, "options.where"))
                .toList();
        Map<String, Use> uses = uses(roles, analysis);
        if (!reading.getStart().isEmpty()
                && (uses.get(roles.getTime()) != Use.TIME || roles.getTime().equals(reading.getStart()))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "reading.start",
                    "it needs another column in {roles.time}, for the end of follow-up");
        }
        for (String name : roles.getCategoricalList()) {
            if (uses.containsKey(name)
                    ? uses.get(name).compareTo(Use.COVARIATE) < 0
                    : where.stream().noneMatch(filter -> filter.column().equals(name))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "roles.categorical",
                        Text.quote(name) + " is not a covariate, or a column that groups or filters rows");
            }
            uses.computeIfPresent(name, (key, use) -> Use.CATEGORY);
        }
        return new ReadOptions(
                uses,
                where,
                !reading.hasId() ? null : reading.getId().equals("none") ? "" : reading.getId(),
                new ReadOptions.Response(
                        reading.hasEvent() ? reading.getEvent() : null,
                        reading.getCompetingList(),
                        roles.getObserved(),
                        analysis.getInference().hasOutcomeRange(),
                        !roles.getTime().isEmpty()
                                && analysis.getSamplingStrataList().contains(roles.getOutcome()),
                        reading.getStart()),
                new ReadOptions.Design(
                        roles.getCovariatesList(),
                        roles.getCluster(),
                        analysis.getBy(),
                        !roles.getWeight().isEmpty() || roles.getMarkerWeightsCount() > 0),
                notation(reading),
                new ReadOptions.Assay(
                        Enums.resolve(reading.getBelowLimit(), BelowLimit.BELOW_LIMIT_REFUSE, "reading.below_limit"),
                        ReadOptions.ByColumn.parse("reading.lower_limit", reading.getLowerLimitList()),
                        ReadOptions.ByColumn.parse("reading.upper_limit", reading.getUpperLimitList()),
                        reading.getLog10(),
                        reading.getMarkerIsLog10()));
    }

    /** Among several kinds of event, the outcome goes by the name of its own. */
    static Map<String, String> labels(Reading reading, Roles roles) {
        String event = reading.getEvent();
        Map<String, String> all = new LinkedHashMap<>();
        if (reading.hasEvent() && reading.getCompetingCount() > 0) {
            all.put(
                    roles.getOutcome(),
                    Condition.number(event).isPresent() ? roles.getOutcome() + " = " + event : event);
        }
        return all;
    }

    /** A column with several parts is read for the first of them. */
    private static Map<String, Use> uses(Roles roles, AnalysisOptions analysis) {
        Map<String, Use> uses = new LinkedHashMap<>();
        BiConsumer<Use, List<String>> assign = (use, names) -> names.forEach(name -> uses.putIfAbsent(name, use));
        List<String> groups = List.of(analysis.getBy(), analysis.getReference().getColumn());
        assign.accept(Use.MARKER, roles.getMarkersList());
        assign.accept(Use.OUTCOME, List.of(roles.getOutcome()));
        assign.accept(Use.FLAG, List.of(roles.getObserved()));
        assign.accept(Use.TIME, List.of(roles.getTime()));
        assign.accept(Use.CENSOR, List.of(roles.getCensor()));
        assign.accept(Use.WEIGHT, List.of(roles.getWeight()));
        assign.accept(Use.WEIGHT, roles.getMarkerWeightsList());
        assign.accept(
                Use.NUMBER, analysis.getCutsList().stream().map(Cut::getColumn).toList());
        if (Filters.read(analysis.getReference(), "options.reference")
                .comparison()
                .isOrder()) {
            assign.accept(Use.NUMBER, List.of(analysis.getReference().getColumn()));
        }
        for (String name : roles.getCovariatesList()) {
            boolean sorts = groups.contains(name)
                    || analysis.getSamplingStrataList().contains(name)
                    || name.equals(roles.getCluster());
            uses.putIfAbsent(name, sorts ? Use.SORTING_COVARIATE : Use.COVARIATE);
        }
        assign.accept(Use.GROUP, groups);
        assign.accept(Use.ID, List.of(roles.getCluster()));
        assign.accept(Use.LABEL, List.of(roles.getFold()));
        assign.accept(Use.LABEL, analysis.getSamplingStrataList());
        uses.remove("");
        return uses;
    }
}
