package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import org.limen.inference.estimand.bridge.Bridge;
import org.limen.inference.study.Part;
import org.limen.inference.study.Selection;
import org.limen.inference.workflow.Estimand;
import org.limen.v1.AnalysisOptions;

/** The messages of the prediction for another study. */
final class BridgeContract implements Contract<List<Bridge.Prediction>> {

    /** Its one option is checked against the table. */
    @Override
    public void resolve(AnalysisOptions.Builder options) {}

    @Override
    public long mostKeys(AnalysisOptions options) {
        return 0;
    }

    @Override
    public Optional<Estimand<List<Bridge.Prediction>>> estimand(Input input) {
        return input.bridge()
                .map(other -> new Bridge(
                        other,
                        input.study().groups().stream()
                                .map(Selection.Group::label)
                                .toList(),
                        !input.options().getBridgeBy().isEmpty()));
    }

    @Override
    public void write(List<Bridge.Prediction> predictions, Part part) {
        for (Bridge.Prediction found : predictions) {
            org.limen.v1.Bridge.Builder out = part.result()
                    .addBridgesBuilder()
                    .setHeading(part.heading(found.endpoint()))
                    .setGroup(found.group())
                    .setRows(found.rows())
                    .setRisk(InferenceMessages.judged(found.risk(), found.statuses()))
                    .setShareOutside(found.outside())
                    .addAllRemarks(found.remarks());
            found.reference()
                    .ifPresent(arm -> out.setReferenceRisk(InferenceMessages.value(arm.risk()))
                            .setAgainstReference(InferenceMessages.contrast(arm.comparison()).toBuilder()
                                    .clearThreshold()));
        }
    }
}
