package org.limen.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.table.Decimals;
import org.limen.report.table.ValuePart;
import org.limen.support.Filters;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.CheckedFigure;
import org.limen.v1.Contrast;
import org.limen.v1.ContrastKind;
import org.limen.v1.Curve;
import org.limen.v1.CurveInference;
import org.limen.v1.Direction;
import org.limen.v1.Estimator;
import org.limen.v1.Filter;
import org.limen.v1.Point;
import org.limen.v1.Range;
import org.limen.v1.ResultFile;
import org.limen.v1.Roles;
import org.limen.v1.RowCounts;
import org.limen.v1.Sample;
import org.limen.v1.Value;

/** How a result's numbers and names are put for people, in the terminal and in the report alike. */
public record Wording(ResultFile file) {
    public static Optional<Contrast> reference(Curve curve) {
        return curve.getContrastsList().stream()
                .filter(contrast -> contrast.getKind() == ContrastKind.CONTRAST_KIND_REFERENCE)
                .findFirst();
    }

    /** The largest standardized difference; NaN without covariates. */
    public static double imbalance(Point point) {
        return point.getBalanceList().stream().mapToDouble(Math::abs).max().orElse(Double.NaN);
    }

    public static String estimator(Estimator estimator) {
        return switch (estimator) {
            case ESTIMATOR_SRTMLE -> "Adjusted (srTMLE)";
            case ESTIMATOR_BINTMLE -> "Adjusted (binTMLE)";
            default -> "Unadjusted";
        };
    }

    public static String percent(double share) {
        return Double.isNaN(share)
                ? ""
                : share == 0 || Math.abs(share) >= 0.001
                        ? Text.rounded(100 * share, share > 0.9995 && share < 1 ? 6 : 3) + "%"
                        : Text.rounded(100 * share, 2) + "%";
    }

    public static String pValue(double p) {
        return p < 0.0001 ? "<0.0001" : Text.rounded(p, 2);
    }

    /** "a to b", or the one limit that there is. */
    public static String limits(Value value, boolean band, DoubleFunction<String> format) {
        double low = (band ? ValuePart.BAND_LOWER : ValuePart.LOWER).of(value);
        double high = (band ? ValuePart.BAND_UPPER : ValuePart.UPPER).of(value);
        if (Double.isNaN(low)) {
            return Double.isNaN(high) ? "" : "at most " + format.apply(high);
        }
        return Double.isNaN(high) ? "at least " + format.apply(low) : format.apply(low) + " to " + format.apply(high);
    }

    /** "a (b to c)", with the pointwise interval where there is one. */
    public static String withInterval(Value value, DoubleFunction<String> format) {
        String limits = limits(value, false, format);
        return (format.apply(ValuePart.ESTIMATE.of(value)) + (limits.isEmpty() ? "" : " (" + limits + ")")).strip();
    }

    /** The same for a plain number. */
    public static String withInterval(Value value) {
        return withInterval(value, Decimals.precise(value.getEstimate(), value.getStandardError()));
    }

    public AnalysisResult result() {
        return file.getResult();
    }

    /** Whether the result holds more than threshold curves and their bins. */
    public boolean hasSeveralAnalyses() {
        return View.all().stream().filter(view -> !view.heading(this).isEmpty()).count() > 1;
    }

    /** Such as "adjusted for age and sex". */
    public String adjustment() {
        return roles().getCovariatesCount() == 0
                ? "with no covariates"
                : "adjusted for "
                        + Methods.list(roles().getCovariatesList().stream()
                                .map(this::label)
                                .toList());
    }

    /** A bin of the marker, by its place among so many. */
    public String bin(double from, double to, int place, int count) {
        return from == to
                ? (place == 0 && count > 1 ? "under " : "from ") + briefThreshold(from)
                : briefThreshold(from) + (place == count - 1 ? " up to " : " to under ") + briefThreshold(to);
    }

    public AnalysisOptions options() {
        return file.getResult().getProvenance().getOptions();
    }

    public Roles roles() {
        return file.getResult().getProvenance().getRoles();
    }

    /** With its counts up to the curve's own horizon. */
    public Sample sample(Curve curve) {
        Sample sample = file.getResult().getSamplesList().stream()
                .filter(each -> each.getGroup().equals(curve.getGroup())
                        && each.getMarker().equals(curve.getMarker()))
                .findFirst()
                .orElseThrow();
        return sample.getHorizonsList().stream()
                .filter(counts -> counts.getHorizon() == curve.getHorizon())
                .findFirst()
                .map(counts -> {
                    Sample.Builder own = sample.toBuilder()
                            .setEvents(counts.getEvents())
                            .setEventsWithMarker(counts.getEventsWithMarker())
                            .setRowsWithoutOutcome(counts.getCensored())
                            .clearHorizons()
                            .addHorizons(counts)
                            .clearAbsoluteProtectionLimit();
                    return (counts.hasAbsoluteProtectionLimit()
                                    ? own.setAbsoluteProtectionLimit(counts.getAbsoluteProtectionLimit())
                                    : own)
                            .build();
                })
                .orElse(sample);
    }

    /** Whether the outcome is a probability, and not a bounded score. */
    public boolean isRisk() {
        Range range = options().getInference().getOutcomeRange();
        return range.getLow() == 0 && range.getHigh() == 1;
    }

    /** False for a result of release 0.1.0, which lacks what later ones hold. */
    public boolean isCurrent() {
        return file.getResult().getCurves(0).getInference().getPoints(0).getAllStatusesCount() > 0;
    }

    /** False for a result of that release or an earlier one. */
    public boolean isAfter(String release) {
        return Arrays.compare(numbers(file.getResult().getProvenance().getVersion()), numbers(release)) > 0;
    }

    private static int[] numbers(String version) {
        return Pattern.compile("\\d{1,6}")
                .matcher(version)
                .results()
                .limit(3)
                .mapToInt(part -> Integer.parseInt(part.group()))
                .toArray();
    }

    /** False if the unadjusted estimator alone was asked for, which describes people and supposes nothing. */
    public boolean isAdjusted() {
        return !options().getEstimatorsList().equals(List.of(Estimator.ESTIMATOR_UNADJUSTED));
    }

    public boolean isAbove() {
        return options().getInference().getDirection() != Direction.DIRECTION_BELOW;
    }

    public String side() {
        return isAbove() ? "at least" : "at most";
    }

    public String quantity() {
        return isRisk() ? roles().getCompeting().isEmpty() ? "risk" : "cumulative incidence" : "mean";
    }

    public String level() {
        return Text.rounded(100 * options().getInference().getLevel(), 5) + "%";
    }

    public String risk(double value) {
        Range range = options().getInference().getOutcomeRange();
        return isRisk()
                ? percent(value)
                : Double.isNaN(value)
                        ? ""
                        : Text.rounded(
                                value, Math.abs(range.getHigh()) > 5 * (range.getHigh() - range.getLow()) ? 6 : 4);
    }

    /** On both scales where the marker is a logarithm. */
    public String threshold(double value) {
        return file.getLog10Markers()
                ? natural(value) + " (log10 " + Text.rounded(value, 4) + ")"
                : Text.rounded(value, 5);
    }

    /** In natural units alone, for a sentence that names several. */
    public String briefThreshold(double value) {
        return file.getLog10Markers() ? natural(value) : threshold(value);
    }

    private static String natural(double log10) {
        return Math.abs(log10) > 12 ? "10^" + Text.rounded(log10, 4) : Text.rounded(Math.pow(10, log10), 3);
    }

    /** Marker values as a list in a sentence. */
    public String thresholds(List<Double> values) {
        return Methods.list(values.stream().map(this::briefThreshold).toList());
    }

    /** Such as "risk of infected by time 180". */
    public String outcome(Curve curve) {
        return quantity() + " of "
                + (roles().getCensor().isEmpty()
                        ? label(roles().getOutcome())
                        : file.getLabelsOrDefault(roles().getCensor(), "the event"))
                + (curve.hasHorizon() ? " by time " + Text.number(curve.getHorizon()) : "");
    }

    /** What figures and headings call a column. */
    public String label(String column) {
        return file.getLabelsOrDefault(column, column);
    }

    public String title(Curve curve) {
        return label(curve.getMarker()) + ": " + outcome(curve)
                + (options().getBy().isEmpty() ? "" : ", where " + group(curve))
                + (options().getCommonPopulation() ? ", averaged over the covariates of " + everyone() : "");
    }

    /** Who make up the common population. */
    String everyone() {
        return options().getBy().isEmpty()
                ? "both arms"
                : options().hasReference() ? "all groups and arms" : "all groups";
    }

    /** What tells a curve from the others of its result. */
    public String brief(Curve curve) {
        return Stream.of(
                        roles().getMarkersCount() > 1 || options().getBy().isEmpty() ? label(curve.getMarker()) : "",
                        options().getBy().isEmpty() ? "" : group(curve),
                        options().getHorizonsCount() > 1 ? "by time " + Text.number(curve.getHorizon()) : "")
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private String group(Curve curve) {
        return label(options().getBy()) + (curve.getGroup().matches("[<>].*") ? " " : " = ") + curve.getGroup();
    }

    /** The risk whatever the marker; NaN if the result does not hold it. */
    public double overall(Curve curve) {
        int horizon = Math.max(0, options().getHorizonsList().indexOf(curve.getHorizon()));
        return Stream.of(
                        Stream.concat(curve.getContrastsList().stream(), Stream.of(curve.getAgainstOverall()))
                                .filter(contrast -> contrast.getKind() == ContrastKind.CONTRAST_KIND_OVERALL)
                                .map(contrast -> ValuePart.ESTIMATE.of(contrast.getBaselineRisk())),
                        curve.getInference().getPointsList().stream()
                                .filter(point -> point.getSupport().getShareAbove() > 1 - 1e-9)
                                .map(point -> ValuePart.ESTIMATE.of(point.getRisk())),
                        sample(curve).getDesign().getRisksList().stream()
                                .skip(horizon)
                                .limit(1)
                                .map(CheckedFigure::getCohort))
                .flatMap(values -> values)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** Shows every risk with the decimals that suit a curve's, so that a column lines up. */
    public DoubleFunction<String> riskLike(CurveInference curve) {
        double[] estimates = curve.getPointsList().stream()
                .map(Point::getRisk)
                .mapToDouble(ValuePart.ESTIMATE::of)
                .toArray();
        Range range = options().getInference().getOutcomeRange();
        return isRisk()
                ? Decimals.percent(estimates)
                : Decimals.plain(Math.abs(range.getHigh()) > 5 * (range.getHigh() - range.getLow()) ? 6 : 4, estimates);
    }

    public String rows() {
        RowCounts rows = file.getResult().getRows();
        return "Of " + Text.count(rows.getTotal(), "row") + " in " + file.getSource() + ", "
                + String.format(Locale.ROOT, "%,d", rows.getAnalyzed()) + " were analysed"
                + (rows.getReference() == 0 ? "" : "; the reference arm has " + Text.count(rows.getReference(), "row"))
                + (rows.getFilteredOut() == 0
                        ? ""
                        : "; the filter " + filters() + " left out " + Text.count(rows.getFilteredOut(), "row"))
                + "."
                + file.getJoinsList().stream()
                        .map(join -> " " + JoinSentences.of(join))
                        .collect(Collectors.joining()) + followUp();
    }

    /** Where it was counted from a start, with a space before each sentence. */
    String followUp() {
        return (file.getRowsMerged() == 0 ? "" : " Each person's intervals of follow-up were merged into one row.")
                + (file.getStart().isEmpty()
                        ? ""
                        : " Follow-up ran from " + file.getStart() + " to " + roles().getTime()
                                + (file.getStartIsDate() ? ", in days." : "."));
    }

    /** Those that chose the cohort. */
    String filters() {
        return filters(options().getWhereList().stream()
                .filter(filter -> file.getJoinsList().stream()
                        .noneMatch(join -> join.getWhereList().contains(filter)))
                .toList());
    }

    static String filters(List<Filter> filters) {
        return filters.stream()
                .map(filter -> Filters.read(filter, "options.where").text().replaceFirst(",$", " or blank"))
                .collect(Collectors.joining(" and "));
    }

    public String rows(Sample sample) {
        return Text.count(sample.getRows(), "row")
                + (isRisk() ? " with " + Text.count(sample.getEvents(), "event") : "") + "."
                + (roles().getCompeting().isEmpty() || sample.getHorizonsCount() == 0
                        ? ""
                        : " A competing event came first in "
                                + Text.count(sample.getHorizons(0).getCompetingEvents(), "row") + ".")
                + (sample.getRowsWithMarker() == sample.getRows()
                        ? ""
                        : " The marker was measured in " + Text.count(sample.getRowsWithMarker(), "row")
                                + (isRisk() ? " (" + Text.count(sample.getEventsWithMarker(), "event") + ")" : "")
                                + ", weighted to stand for all.")
                + (sample.getRowsWithoutOutcome() == 0
                        ? ""
                        : " "
                                + (roles().getTime().isEmpty()
                                        ? "The outcome is missing in "
                                        : sample.getHorizonsCount() > 0
                                                ? "Censored before the horizon: "
                                                : "Censored before the last horizon: ")
                                + Text.count(sample.getRowsWithoutOutcome(), "row") + ", all kept.");
    }
}
