package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.estimand.shift.Shifts;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.InferenceOptions;
import org.limen.v1.ShiftCurve;

/** The options and messages of the shifts. */
final class ShiftsContract implements Contract<List<Shifts.Curve>> {
    private static final String FIELD = "options.shifts";
    private static final int MOST_SHIFTS = 20;

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        InvalidInput.requireAtMost(FIELD, options.getShiftsCount(), MOST_SHIFTS, "shifts");
        double[] shifts =
                Stats.distinct(Vectors.within(options.getShiftsList(), FIELD, options.getShiftsCount(), -1e30, 1e30));
        if (options.getLog10Markers() && shifts.length > 0 && shifts[0] <= 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    FIELD,
                    "the marker is a logarithm, so a shift is a fold change, such as 0.25 for four times lower or 1 for none; but one is "
                            + Text.number(shifts[0]));
        }
        options.clearShifts().addAllShifts(Vectors.list(shifts));
    }

    @Override
    public long mostKeys(AnalysisOptions options) {
        return options.getShiftsCount();
    }

    /** The regressions at each shifted marker. */
    @Override
    public long vectors(AnalysisOptions options) {
        return 2L * options.getShiftsCount() * (1 + options.getTimeIntervals() + options.getHorizonsCount());
    }

    @Override
    public Optional<Estimand<List<Shifts.Curve>>> estimand(Input input) {
        AnalysisOptions options = input.options();
        return options.getShiftsCount() == 0
                ? Optional.empty()
                : Optional.of(new Shifts(
                        Vectors.array(options.getShiftsList()),
                        options.getLog10Markers(),
                        AnalysisInput.direction(options),
                        new Efficacy.Targets(
                                InferenceDefaults.questions(InferenceOptions.getDefaultInstance()), List.of())));
    }

    @Override
    public void write(List<Shifts.Curve> curves, Part part) {
        for (int h = 0; h < curves.size(); h++) {
            Shifts.Curve curve = curves.get(h);
            ShiftCurve.Builder out = part.result()
                    .addShiftsBuilder()
                    .setHeading(part.heading(h))
                    .setInference(InferenceMessages.curve(curve.risks().answers()))
                    .addAllRemarks(curve.remarks());
            curve.risks().efficacy().map(InferenceMessages::contrast).ifPresent(out::setAgainstReference);
            curve.reach()
                    .forEach(reach -> out.addReachBuilder()
                            .setShareInTies(reach.inTies())
                            .setShareInTiesAfter(reach.inTiesAfter())
                            .setShareOutside(reach.outside()));
        }
    }
}
