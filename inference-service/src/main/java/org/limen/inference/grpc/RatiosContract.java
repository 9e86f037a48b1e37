package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.inference.estimand.ratio.Ratios;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.support.Enums;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Model;
import org.limen.v1.Ratio;

/** The options and messages of the hazard and odds ratios. */
final class RatiosContract implements Contract<List<Ratios.Answer>> {

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        if (options.getCorrelates() && !options.hasRatios()) {
            options.setRatios(true);
        }
    }

    @Override
    public long mostKeys(AnalysisOptions options) {
        return 0;
    }

    /** An influence function for each ratio, and a model's columns for the bins. */
    @Override
    public long vectors(AnalysisOptions options) {
        return options.getRatios()
                ? (2L + bins(options) + options.getBinEdgesCount()) * (1 + Math.max(1, options.getHorizonsCount()))
                : 0;
    }

    @Override
    public Optional<Estimand<List<Ratios.Answer>>> estimand(Input input) {
        AnalysisOptions options = input.options();
        return options.getRatios()
                ? Optional.of(new Ratios(
                        bins(options),
                        Vectors.array(options.getBinEdgesList()),
                        AnalysisInput.direction(options),
                        !options.getCorrelates()))
                : Optional.empty();
    }

    @Override
    public void write(List<Ratios.Answer> answers, Part part) {
        for (int h = 0; h < answers.size(); h++) {
            Ratios.Answer answer = answers.get(h);
            org.limen.v1.Ratios.Builder out = part.result()
                    .addRatiosBuilder()
                    .setHeading(part.heading(h))
                    .setEstimator(Enums.toContract(answer.estimator(), Model.class))
                    .setMarkerSd(answer.slope().deviation())
                    .addAllRemarks(answer.remarks());
            out.addRatios(
                    ratio("per_unit", answer.slope().perUnit(), answer.slope().family()));
            out.addRatios(ratio(
                    "per_sd", answer.slope().perDeviation(), answer.slope().family()));
            for (int b = 0; b < answer.ofBins().size(); b++) {
                out.addRatios(ratio("bin_" + (b + 2), answer.ofBins().get(b), Optional.empty()));
            }
            answer.bins()
                    .forEach(bin -> out.addBinsBuilder()
                            .setMarkerFrom(bin.range().from())
                            .setMarkerTo(bin.range().to())
                            .setRows(bin.rows())
                            .setEvents(bin.events()));
            InferenceMessages.set(answer.binsPValue(), out::setBinsPValue);
            InferenceMessages.set(answer.fit().linearity(), out::setLinearityPValue);
            answer.fit()
                    .hazards()
                    .ifPresent(test -> out.getProportionalHazardsBuilder()
                            .setCut(test.cut())
                            .setEarlyRatio(test.early())
                            .setChange(InferenceMessages.value(test.change()))
                            .setPValue(test.pValue()));
            answer.incidence().ifPresent(incidence -> {
                out.addAllIncidenceTimes(Vectors.list(incidence.times()))
                        .addAllReferenceIncidence(Vectors.list(incidence.reference()));
                IntStream.range(0, out.getBinsCount())
                        .forEach(b -> out.getBinsBuilder(b)
                                .addAllIncidence(Vectors.list(incidence.bins().get(b))));
            });
        }
    }

    private static int bins(AnalysisOptions options) {
        return options.hasBins() ? options.getBins() : BinsContract.TERTILES;
    }

    private static Ratio ratio(String term, Ratios.Ratio ratio, Optional<FamilyTest> family) {
        Ratio.Builder out =
                Ratio.newBuilder().setTerm(term).setRatio(InferenceMessages.judged(ratio.value(), ratio.statuses()));
        InferenceMessages.set(ratio.pValue(), out::setPValue);
        family.ifPresent(test -> {
            InferenceMessages.set(test.stepDown(), out::setFamilyPValue);
            InferenceMessages.set(test.falseDiscovery(), out::setFdrPValue);
        });
        return out.build();
    }
}
