package org.limen.support;

import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.LearnerType;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Score;
import org.limen.core.estimation.Support;
import org.limen.v1.Learner;
import org.limen.v1.LearnerScore;

/** Converts what the services report of their fits and estimates, to its messages and back. */
public final class Diagnostics {
    private Diagnostics() {}

    public static org.limen.v1.FitReport write(FitReport report) {
        org.limen.v1.FitReport.Builder out = org.limen.v1.FitReport.newBuilder()
                .setKind(Enums.toContract(report.kind(), org.limen.v1.NuisanceKind.class));
        for (Score score : report.scores()) {
            LearnerScore.Builder learner = out.addLearnersBuilder()
                    .setLearner(Enums.toContract(score.learner(), Learner.class))
                    .setWeight(score.weight())
                    .setFailure(score.failure());
            if (!Double.isNaN(score.loss())) {
                learner.setLoss(score.loss());
            }
        }
        return out.build();
    }

    public static FitReport read(org.limen.v1.FitReport report) {
        return new FitReport(
                Enums.toPlain(report.getKind(), NuisanceKind.class),
                report.getLearnersList().stream()
                        .map(score -> new Score(
                                Enums.toPlain(score.getLearner(), LearnerType.class),
                                score.hasLoss() ? score.getLoss() : Double.NaN,
                                score.getWeight(),
                                score.getFailure()))
                        .toList());
    }

    public static org.limen.v1.Support write(Support support) {
        Support.Counts counts = support.counts();
        Support.Overlap overlap = support.overlap();
        return org.limen.v1.Support.newBuilder()
                .setRowsAbove(counts.rows())
                .setEventsAbove(counts.events())
                .setShareAbove(counts.share())
                .setEffectiveSampleSize(counts.effectiveSize())
                .setPeoplePerRow(counts.peoplePerRow())
                .setMinProbabilityAbove(overlap.probabilities().least())
                .setMaxProbabilityAbove(overlap.probabilities().greatest())
                .setRowsTruncated(overlap.probabilities().rowsTruncated())
                .setFloor(support.floor())
                .setWeakOverlap(overlap.weak())
                .setRiskShareUnreached(overlap.riskShareUnreached())
                .setUnreachedBelow(overlap.unreachedBelow())
                .setUnsolvedScore(support.unsolvedScore())
                .build();
    }

    public static Support read(org.limen.v1.Support support) {
        return new Support(
                new Support.Counts(
                        support.getRowsAbove(),
                        support.getEventsAbove(),
                        support.getShareAbove(),
                        support.getEffectiveSampleSize(),
                        support.hasPeoplePerRow() ? support.getPeoplePerRow() : 1),
                new Support.Overlap(
                        new Support.Probabilities(
                                support.getMinProbabilityAbove(),
                                support.getMaxProbabilityAbove(),
                                support.getFloor(),
                                support.getRowsTruncated()),
                        support.getWeakOverlap(),
                        support.getRiskShareUnreached(),
                        support.getUnreachedBelow()),
                support.getUnsolvedScore());
    }
}
