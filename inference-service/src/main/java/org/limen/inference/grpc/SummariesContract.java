package org.limen.inference.grpc;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.limen.inference.estimand.summary.Characteristic;
import org.limen.inference.estimand.summary.Summaries;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.support.Enums;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.MarkerStatistic;
import org.limen.v1.People;
import org.limen.v1.PeopleSummary;
import org.limen.v1.Statistic;

/** The options and messages of the marker's summaries and the baseline characteristics. */
final class SummariesContract implements Contract<Summaries.Answer> {

    /** Two statistics of three kinds of people, in two arms. */
    private static final int ESTIMATES = 12;

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        if (options.getCorrelates() && !options.hasSummaries()) {
            options.setSummaries(true);
        }
        Vectors.finite(List.copyOf(options.getLowerLimitsMap().values()), "options.lower_limits");
    }

    @Override
    public long mostKeys(AnalysisOptions options) {
        return 0;
    }

    @Override
    public long vectors(AnalysisOptions options) {
        return options.getSummaries() ? (long) ESTIMATES * Math.max(1, options.getHorizonsCount()) : 0;
    }

    @Override
    public Optional<Estimand<Summaries.Answer>> estimand(Input input) {
        AnalysisOptions options = input.options();
        return options.getSummaries()
                ? Optional.of(new Summaries(options.getLog10Markers(), options.getLowerLimitsMap()))
                : Optional.empty();
    }

    @Override
    public void write(Summaries.Answer answer, Part part) {
        for (int h = 0; h < answer.endpoints().size(); h++) {
            part.result()
                    .addSummariesBuilder()
                    .setHeading(part.heading(h))
                    .addAllPeople(answer.endpoints().get(h).stream()
                            .map(SummariesContract::people)
                            .toList());
        }
        for (Characteristic line : answer.characteristics()) {
            org.limen.v1.Characteristic.Builder out = part.sample()
                    .addCharacteristicsBuilder()
                    .setCovariate(line.covariate())
                    .setStatistic(line.statistic().name().toLowerCase(Locale.ROOT))
                    .setLevel(line.level());
            InferenceMessages.set(line.cohort(), out::setCohort);
            InferenceMessages.set(line.sample(), out::setSample);
            InferenceMessages.set(line.weighted(), out::setWeightedSample);
            InferenceMessages.set(line.reference(), out::setReference);
        }
    }

    private static PeopleSummary people(Summaries.Group group) {
        PeopleSummary.Builder out = PeopleSummary.newBuilder()
                .setReference(group.reference())
                .setPeople(Enums.toContract(group.people(), People.class))
                .setRows(group.rows())
                .addAllQuantiles(Vectors.list(group.quantiles()));
        for (Summaries.Figure figure : group.figures()) {
            MarkerStatistic.Builder statistic = out.addStatisticsBuilder()
                    .setStatistic(Enums.toContract(figure.statistic(), Statistic.class))
                    .setEstimate(InferenceMessages.judged(figure.value(), figure.statuses()));
            figure.againstNonCases()
                    .ifPresent(comparison ->
                            statistic.setAgainstNonCases(InferenceMessages.contrast(comparison).toBuilder()
                                    .clearThreshold()
                                    .clearEfficacy()
                                    .clearEValue()
                                    .clearEValueLimit()));
        }
        return out.build();
    }
}
