package org.limen.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.report.threshold.PointRow;
import org.limen.support.Enums;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Bin;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;

/** Points' statuses, and what they mean. */
public final class Statuses {
    private Statuses() {}

    /** The gravest first. A result from release 0.1.0 has that one alone. */
    public static List<PointStatus> of(Point point) {
        return point.getAllStatusesCount() > 0 ? point.getAllStatusesList() : List.of(point.getStatus());
    }

    public static List<PointStatus> of(ContrastPoint point) {
        return point.getAllStatusesCount() > 0 ? point.getAllStatusesList() : List.of(point.getStatus());
    }

    public static String join(List<PointStatus> statuses, String separator) {
        return statuses.stream().map(Enums::shortName).collect(Collectors.joining(separator));
    }

    /** For a table's cell: all of them once, with OK only if it stands alone. */
    public static String cell(Stream<PointStatus> statuses) {
        List<PointStatus> faults = faults(statuses);
        return faults.isEmpty() ? "OK" : join(faults, ", ");
    }

    /** To follow a sentence; empty if all the statuses behind it are OK. */
    public static String caveat(Stream<PointStatus> statuses) {
        List<PointStatus> faults = faults(statuses);
        return faults.isEmpty() ? "" : " Do not quote this without its status: " + join(faults, ", ") + ".";
    }

    /** Whether it doubts that the weighted sample stands for the cohort. */
    public static boolean isOfSampling(PointStatus status) {
        return status == PointStatus.POINT_STATUS_SAMPLING_MISMATCH
                || status == PointStatus.POINT_STATUS_UNSAMPLED_GROUP
                || status == PointStatus.POINT_STATUS_THIN_STRATUM;
    }

    private static List<PointStatus> faults(Stream<PointStatus> statuses) {
        return statuses.filter(status -> status != PointStatus.POINT_STATUS_OK)
                .distinct()
                .toList();
    }

    /** What each status that occurs means. */
    public static List<String> legend(AnalysisResult result) {
        Stream<PointStatus> ofCurves = result.getCurvesList().stream()
                .flatMap(curve -> Stream.concat(
                        Stream.concat(
                                        PointRow.of(curve).stream().map(PointRow::point),
                                        curve.getBinsList().stream().map(Bin::getPoint))
                                .map(Statuses::of),
                        curve.getContrastsList().stream()
                                .flatMap(contrast -> contrast.getPointsList().stream())
                                .map(Statuses::of)))
                .flatMap(List::stream);
        return Stream.concat(ofCurves, View.all().stream().flatMap(view -> view.statuses(result)))
                .distinct()
                .sorted()
                .filter(status -> !meaning(status).isEmpty())
                .map(status -> Enums.shortName(status) + ": " + meaning(status))
                .toList();
    }

    private static String meaning(PointStatus status) {
        return switch (status) {
            case POINT_STATUS_WEAK_OVERLAP ->
                "some kinds of people almost never reach this threshold or have this value, or are almost never followed to an outcome, so the estimate leans on the outcome model. A warning says who. It enters no test of a curve.";
            case POINT_STATUS_UNBALANCED ->
                "after weighting, those who reach this threshold still differ from the cohort in a categorical covariate, so confounding may remain. It enters no test of a curve.";
            case POINT_STATUS_FEW_EVENTS ->
                "fewer than 5 events (or non-events) lie behind this number; its interval is rough.";
            case POINT_STATUS_NO_VARIATION -> "the data give no measure of this number's uncertainty.";
            case POINT_STATUS_NO_EVENTS ->
                "no events were seen here. That does not show zero risk: the upper limit is an approximate exact-binomial one, outside the band. Tests use the exact chance of no events.";
            case POINT_STATUS_ALL_EVENTS ->
                "only events were seen here. The lower limit is an approximate exact-binomial one, outside the band. Tests use the exact chance of only events.";
            case POINT_STATUS_NO_OUTCOMES ->
                "nobody who reaches this threshold has an outcome, or is followed to the horizon.";
            case POINT_STATUS_NO_ROWS -> "nobody reaches this threshold, or has this value.";
            case POINT_STATUS_NOT_ESTIMABLE ->
                "there is no usable neighbour to interpolate from, or baseline to compare with; or the model has no finite answer.";
            case POINT_STATUS_MODEL_MISFIT ->
                "the data contradict the model that this number rests on. A warning says how.";
            case POINT_STATUS_ARMS_DIFFER ->
                "the arms or groups differ in a covariate, so comparing them may be confounded. The risk itself is not in doubt.";
            case POINT_STATUS_REFERENCE_IN_DOUBT ->
                "the reference arm's risk is in doubt, and so is efficacy. The contrast with that arm, or a warning, says why.";
            case POINT_STATUS_THIN_STRATUM ->
                "a handful of markers stand for a sizeable stratum, so the interval may be too narrow.";
            case POINT_STATUS_FEW_AT_RISK ->
                "censoring leaves few people followed to the horizon; the interval is rough.";
            case POINT_STATUS_FEW_CLUSTERS -> "few clusters lie behind this number; its interval may be too narrow.";
            case POINT_STATUS_BLANK_CONFOUNDER ->
                "a covariate is blank often enough to bias this number. It enters no test of a curve.";
            case POINT_STATUS_UNSAMPLED_GROUP ->
                "a part of the cohort has no markers, or nearly none, so this number does not describe the whole cohort. It enters no test of a curve.";
            case POINT_STATUS_SAMPLING_MISMATCH ->
                "the weighted sample does not reproduce the cohort, so this number is probably biased. It enters no test of a curve.";
            default -> "";
        };
    }

    /** Those of all its points, with OK only if it stands alone. */
    public static List<PointStatus> of(Curve curve) {
        List<PointStatus> faults =
                faults(curve.getInference().getPointsList().stream().flatMap(point -> of(point).stream()));
        return faults.isEmpty() ? List.of(PointStatus.POINT_STATUS_OK) : faults;
    }

    public static long countOk(Curve curve) {
        return curve.getInference().getPointsList().stream()
                .filter(point -> point.getStatus() == PointStatus.POINT_STATUS_OK)
                .count();
    }
}
