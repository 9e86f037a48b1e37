package org.limen.report.threshold;

import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.Target;
import org.limen.report.TargetWords;
import org.limen.report.Wording;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.v1.Curve;

/** All of a result's curves in one table. */
public record Overview(Wording words) {
    public Captioned table() {
        List<Curve> curves = Section.all(words).stream().map(Section::main).toList();
        Columns<Curve> columns = new Columns<Curve>()
                .add(words.options().getBy().isEmpty() ? "marker" : "curve", words::brief)
                .add("n", curve -> words.sample(curve).getRowsWithMarker())
                .addIf(words.isRisk(), "events", curve -> words.sample(curve).getEventsWithMarker())
                .add(
                        "p, flat curve",
                        curve -> p(
                                curve.getInference().hasFlatPValue(),
                                curve.getInference().getFlatPValue()))
                .addIf(
                        isFamily(),
                        "family-wise p",
                        curve -> p(curve.hasFlatFamilyPValue(), curve.getFlatFamilyPValue()))
                .addIf(isFamily(), "FDR p", curve -> p(curve.hasFlatFdrPValue(), curve.getFlatFdrPValue()));
        List<Target> targets = Target.of(curves.get(0));
        for (int t : Rows.all(targets.size())) {
            Target target = targets.get(t);
            columns.add(
                    "threshold for "
                            + (target.ofEfficacy()
                                    ? Wording.percent(target.level()) + " efficacy"
                                    : words.risk(target.level()) + " " + words.quantity()),
                    curve -> new TargetWords(words, "threshold")
                            .brief(Target.of(curve).get(t)));
        }
        columns.add(
                "status",
                curve -> Statuses.countOk(curve) == curve.getInference().getPointsCount()
                        ? "OK"
                        : Statuses.countOk(curve) + " of "
                                + curve.getInference().getPointsCount() + " OK; "
                                + Statuses.join(Statuses.of(curve), ", "));
        return new Captioned(
                Wording.estimator(curves.get(0).getEstimator()) + ": every "
                        + (words.hasSeveralAnalyses()
                                ? "threshold curve, with the marker " + words.side() + " the threshold"
                                : "curve"),
                columns.sheet(curves));
    }

    public String note() {
        return "A small p is evidence that the " + words.quantity() + " changes with the marker."
                + (isFamily()
                        ? " The family-wise and FDR (false discovery rate) values allow for all the markers that have a p."
                        : "")
                + (Target.of(words.file().getResult().getCurves(0)).isEmpty()
                        ? ""
                        : " In brackets is where the threshold needed lies, with " + words.level()
                                + " confidence; with one bound only, the data do not fix the other.");
    }

    private boolean isFamily() {
        return words.roles().getMarkersCount() > 1 && words.isCurrent();
    }

    private static String p(boolean present, double value) {
        return present ? Wording.pValue(value) : "";
    }
}
