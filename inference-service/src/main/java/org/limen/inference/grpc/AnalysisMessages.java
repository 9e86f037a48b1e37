package org.limen.inference.grpc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.limen.core.estimation.FitReport;
import org.limen.core.message.Sentence;
import org.limen.inference.sampling.Review;
import org.limen.inference.sampling.SelfCheck;
import org.limen.inference.study.Selection;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Descriptives;
import org.limen.inference.workflow.Detail;
import org.limen.inference.workflow.Result;
import org.limen.inference.workflow.SampleSummary;
import org.limen.support.Diagnostics;
import org.limen.support.Enums;
import org.limen.support.Notices;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.CheckBasis;
import org.limen.v1.CheckedFigure;
import org.limen.v1.Curve;
import org.limen.v1.DetailKind;
import org.limen.v1.Estimator;
import org.limen.v1.HorizonCounts;
import org.limen.v1.MarkerDistribution;
import org.limen.v1.Point;
import org.limen.v1.RowCounts;
import org.limen.v1.Sample;
import org.limen.v1.SamplingDesign;
import org.limen.v1.WeightSource;

/** Writes the workflow's result as messages. */
final class AnalysisMessages {
    private AnalysisMessages() {}

    static AnalysisResult write(Result result, CheckedRequest request) {
        AnalysisResult.Builder out = AnalysisResult.newBuilder();
        for (int p = 0; p < result.parts.size(); p++) {
            Result.Part part = result.parts.get(p);
            List<Curve.Builder> curves = curves(part, request.options());
            Sample.Builder sample = sample(part.sample()).setGroup(part.group()).setMarker(part.marker());
            for (Contract.Asked<?> asked : request.asked()) {
                asked.write(result, p, new Contract.Part(request.options(), curves, sample, out));
            }
            curves.forEach(out::addCurves);
            out.addSamples(sample);
        }
        result.notices.forEach(notice -> out.addNotices(Notices.write(notice)));
        request.prepared()
                .designs()
                .referenceWeighting()
                .ifPresent(choice -> out.setReferenceWeighted(choice.applied()));
        return out.setRows(rows(request.prepared().study().selection()))
                .setProvenance(request.provenance())
                .build();
    }

    /** Each horizon's and estimator's, for the estimands to fill in. */
    private static List<Curve.Builder> curves(Result.Part part, AnalysisOptions options) {
        List<Curve.Builder> curves = new ArrayList<>();
        for (int h = 0; h < Math.max(1, options.getHorizonsCount()); h++) {
            for (Estimator estimator : options.getEstimatorsList()) {
                Curve.Builder curve = Curve.newBuilder()
                        .setGroup(part.group())
                        .setMarker(part.marker())
                        .setEstimator(estimator)
                        .addAllBalanceTerms(part.sample().fitted().balanceTerms());
                curves.add(h < options.getHorizonsCount() ? curve.setHorizon(options.getHorizons(h)) : curve);
            }
        }
        return curves;
    }

    static RowCounts.Builder rows(Selection selection) {
        int analyzed = selection.analyzed().length;
        int reference = selection.reference().length;
        return RowCounts.newBuilder()
                .setTotal(selection.rows())
                .setAnalyzed(analyzed)
                .setReference(reference)
                .setFilteredOut(selection.rows() - analyzed - reference);
    }

    static void pieces(Detail detail, Consumer<org.limen.v1.Detail> sink) {
        org.limen.v1.Detail.Builder head = org.limen.v1.Detail.newBuilder()
                .setKind(Enums.toContract(detail.kind(), DetailKind.class))
                .setGroup(detail.group())
                .setMarker(detail.marker())
                .setSplit(detail.split());
        detail.topic()
                .estimator()
                .ifPresent(estimator -> head.setEstimator(Enums.toContract(estimator, Estimator.class)));
        detail.topic()
                .nuisance()
                .ifPresent(kind -> head.setNuisance(Enums.toContract(kind, org.limen.v1.NuisanceKind.class)));
        detail.topic().time().ifPresent(head::setTime);
        detail.topic().key().ifPresent(key -> {
            head.setThreshold(key.place());
            Contract.all().forEach(contract -> contract.describe(key, head));
        });
        Vectors.chunk(0, 0, detail.values(), chunk -> {
            org.limen.v1.Detail.Builder piece = head.clone().addAllValues(chunk.getValuesList());
            Arrays.stream(detail.rows(), chunk.getOffset(), chunk.getOffset() + chunk.getValuesCount())
                    .forEach(piece::addRows);
            sink.accept(piece.build());
        });
    }

    static Point.Builder describe(Point.Builder point, Cell.Diagnostics diagnostics) {
        Vectors.add(diagnostics.balance(), difference -> point.addBalance((float) difference));
        return point.setSupport(Diagnostics.write(diagnostics.support())).addAllFits(reports(diagnostics.fits()));
    }

    private static Sample.Builder sample(SampleSummary sample) {
        Sample.Builder out = Sample.newBuilder()
                .setRows(sample.counts().rows())
                .setRowsWithMarker(sample.counts().rowsWithMarker())
                .setRowsWithoutOutcome(sample.counts().rowsWithoutOutcome())
                .setEvents(sample.counts().events())
                .setEventsWithMarker(sample.counts().eventsWithMarker())
                .addAllDistributionGrid(Vectors.list(sample.markers().grid()))
                .addAllFits(reports(sample.fitted().reports()))
                .addAllTimeGrid(Vectors.list(sample.fitted().timeGrid()))
                .addAllImputedCovariates(sample.covariates().imputed())
                .addAllSummarizedFactors(sample.covariates().summarized())
                .setDesign(design(sample.design()));
        sample.doubts()
                .forEach(doubt -> out.addDoubtsBuilder()
                        .setStatus(InferenceMessages.status(doubt.status()))
                        .setMessage(Sentence.plain(doubt.notice().message())));
        sample.markers()
                .cases()
                .ifPresent(cases -> out.setAbsoluteProtectionLimit(cases.protectionLimit())
                        .addAllCaseMarkers(Vectors.list(cases.markers())));
        for (SampleSummary.Horizon horizon : sample.horizons()) {
            HorizonCounts.Builder counts = out.addHorizonsBuilder()
                    .setHorizon(horizon.time())
                    .setEvents(horizon.events())
                    .setEventsWithMarker(horizon.eventsWithMarker())
                    .setCompetingEvents(horizon.competing())
                    .setCensored(horizon.censored());
            horizon.protectionLimit().ifPresent(counts::setAbsoluteProtectionLimit);
        }
        for (Descriptives.ReverseCdf curve : sample.markers().distributions()) {
            MarkerDistribution.Builder distribution = out.addDistributionsBuilder()
                    .setCovariate(curve.covariate())
                    .setStratum(curve.stratum());
            Vectors.add(curve.shares(), share -> distribution.addShareAbove((float) share));
        }
        return out;
    }

    static SamplingDesign.Builder design(Review review) {
        SamplingDesign.Builder out = SamplingDesign.newBuilder()
                .setWeightSource(Enums.toContract(review.source(), WeightSource.class))
                .addAllPhaseTwoCovariates(review.phaseTwo())
                .setCheckBasis(Enums.toContract(review.check().basis(), CheckBasis.class));
        review.strata()
                .forEach(stratum -> out.addStrataBuilder()
                        .setLabel(stratum.label())
                        .setRows(stratum.rows())
                        .setSampled(stratum.sampled())
                        .setWeight(stratum.weight())
                        .setMinWeight(stratum.least())
                        .setMaxWeight(stratum.greatest()));
        review.check().risks().forEach(figure -> out.addRisks(figure(figure)));
        review.check().covariates().forEach(figure -> out.addCovariates(figure(figure)));
        return out;
    }

    private static CheckedFigure.Builder figure(SelfCheck.Figure figure) {
        return CheckedFigure.newBuilder()
                .setName(figure.name())
                .setCohort(figure.cohort())
                .setSample(figure.sample())
                .setStandardError(figure.standardError())
                .setMismatch(figure.mismatch());
    }

    private static List<org.limen.v1.FitReport> reports(List<FitReport> reports) {
        return reports.stream().map(Diagnostics::write).toList();
    }
}
