package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import org.limen.inference.estimand.mediation.Mediation;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.v1.AnalysisOptions;

/** The options and messages of the direct and indirect effects. */
final class MediationContract implements Contract<List<Mediation.Answer>> {

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        AnalysisDefaults.refuseIf(
                options.getMediation() && !options.hasReference(),
                "mediation",
                "it needs a reference arm ({options.reference})");
        if (options.getCorrelates() && !options.hasMediation()) {
            options.setMediation(options.hasReference() && options.getLowerLimitsCount() > 0);
        }
    }

    @Override
    public long mostKeys(AnalysisOptions options) {
        return 0;
    }

    @Override
    public long vectors(AnalysisOptions options) {
        return options.getMediation() ? 6L * Math.max(1, options.getHorizonsCount()) : 0;
    }

    @Override
    public Optional<Estimand<List<Mediation.Answer>>> estimand(Input input) {
        AnalysisOptions options = input.options();
        return options.getMediation()
                ? Optional.of(new Mediation(options.getLowerLimitsMap(), !options.getCorrelates()))
                : Optional.empty();
    }

    @Override
    public void write(List<Mediation.Answer> answers, Part part) {
        for (int h = 0; h < answers.size(); h++) {
            Mediation.Answer answer = answers.get(h);
            org.limen.v1.Mediation.Builder out = part.result()
                    .addMediationBuilder()
                    .setHeading(part.heading(h))
                    .setReferenceRows(answer.referenceRows())
                    .setReferenceResponders(answer.referenceResponders());
            answer.effects()
                    .forEach(effect -> out.addEffectsBuilder()
                            .setEffect(effect.name())
                            .setEstimate(InferenceMessages.judged(effect.value(), effect.statuses()))
                            .setReason(effect.reason()));
        }
    }
}
