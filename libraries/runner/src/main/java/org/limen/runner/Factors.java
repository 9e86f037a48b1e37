package org.limen.runner;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.files.format.Header;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Curve;
import org.limen.v1.Factor;
import org.limen.v1.Failure;

/** What there is to say about a data frame's factors, whose levels have an order that a file's labels lack. */
public record Factors(List<Factor> all) {

    /** Present if the groups came in another order than their factor's, and nobody chose it. */
    public Optional<Notice> otherOrder(AnalysisResult result) {
        AnalysisOptions options = result.getProvenance().getOptions();
        List<String> groups =
                result.getCurvesList().stream().map(Curve::getGroup).distinct().toList();
        return named(options.getBy())
                .filter(factor -> !options.hasBaselineGroup() && options.getGroupOrderCount() == 0)
                .map(factor ->
                        factor.getLevelsList().stream().filter(groups::contains).toList())
                .filter(levels -> levels.size() == groups.size() && !levels.equals(groups))
                .map(levels -> new Notice(
                                "GROUP_ORDER",
                                "The groups of " + Text.quote(options.getBy())
                                        + " are sorted by their labels, and not in the order of its levels"
                                        + (levels.get(0).equals(groups.get(0))
                                                ? ""
                                                : ", so the baseline for comparing them is " + Text.quote(groups.get(0))
                                                        + " and not " + Text.quote(levels.get(0)))
                                        + ". Choose with {options.baseline_group} or {options.group_order}.")
                        .about(options.getBy()));
    }

    /** A refusal of a marker whose levels are ranks says how to go on. Any other failure stays as it is. */
    public Failure explained(Failure failure, List<String> markers) {
        return named(failure.getColumn())
                .filter(factor -> factor.getRanked()
                        && failure.getReason().equals(InvalidInput.Reason.WRONG_TYPE.name())
                        && markers.stream().anyMatch(marker -> Header.isSameName(marker, factor.getColumn())))
                .map(factor -> failure.toBuilder()
                        .setOption(Option.MARKER.argument())
                        .setMessage(
                                Text.printable(
                                        "the marker " + Text.quote(factor.getColumn()) + " is an ordered factor ("
                                                + factor.getLevelsList().stream()
                                                        .limit(5)
                                                        .collect(Collectors.joining(" < "))
                                                + (factor.getLevelsCount() > 5 ? " < ..." : "")
                                                + "), but a marker must be numbers. Give its ranks, by as.integer() in R or .rank(method='dense') in pandas. The threshold curve needs only their order; a ratio per unit takes the steps as equal"))
                        .build())
                .orElse(failure);
    }

    private Optional<Factor> named(String column) {
        return all.stream()
                .filter(factor -> !column.isEmpty() && Header.isSameName(factor.getColumn(), column))
                .findFirst();
    }
}
