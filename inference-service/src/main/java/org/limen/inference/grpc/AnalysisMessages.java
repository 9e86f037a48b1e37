package org.limen.inference.grpc;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.limen.core.estimation.FitReport;
import org.limen.core.message.Sentence;
import org.limen.inference.sampling.Review;
import org.limen.inference.sampling.SelfCheck;
import org.limen.inference.stats.EfficacyAnswers;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Descriptives;
import org.limen.inference.workflow.Detail;
import org.limen.inference.workflow.Result;
import org.limen.inference.workflow.SampleSummary;
import org.limen.support.Diagnostics;
import org.limen.support.Enums;
import org.limen.support.Notices;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Bin;
import org.limen.v1.CheckBasis;
import org.limen.v1.CheckedFigure;
import org.limen.v1.Contrast;
import org.limen.v1.ContrastKind;
import org.limen.v1.Curve;
import org.limen.v1.CurveInference;
import org.limen.v1.DetailKind;
import org.limen.v1.EfficacyTargetResult;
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

    /** The result still lacks its provenance. */
    static AnalysisResult.Builder write(Result result, Study study) {
        AnalysisResult.Builder out = AnalysisResult.newBuilder();
        for (Result.Part part : result.parts()) {
            for (int c = 0; c < part.curves().size(); c++) {
                Curve.Builder curve =
                        curve(part.curves().get(c)).setGroup(part.group()).setMarker(part.marker());
                InferenceMessages.set(part.family().get(c).stepDown(), curve::setFlatFamilyPValue);
                InferenceMessages.set(part.family().get(c).falseDiscovery(), curve::setFlatFdrPValue);
                out.addCurves(curve);
            }
            out.addSamples(sample(part.sample()).setGroup(part.group()).setMarker(part.marker()));
        }
        result.notices().forEach(notice -> out.addNotices(Notices.write(notice)));
        study.referenceWeighting().ifPresent(choice -> out.setReferenceWeighted(choice.applied()));
        return out.setRows(rows(study.selection()));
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
                .setSplit(detail.split())
                .setBin(detail.topic().bin());
        detail.topic()
                .estimator()
                .ifPresent(estimator -> head.setEstimator(Enums.toContract(estimator, Estimator.class)));
        detail.topic()
                .nuisance()
                .ifPresent(kind -> head.setNuisance(Enums.toContract(kind, org.limen.v1.NuisanceKind.class)));
        detail.topic().time().ifPresent(head::setTime);
        detail.topic().threshold().ifPresent(head::setThreshold);
        Vectors.chunk(0, 0, detail.values(), chunk -> {
            org.limen.v1.Detail.Builder piece = head.clone().addAllValues(chunk.getValuesList());
            Arrays.stream(detail.rows(), chunk.getOffset(), chunk.getOffset() + chunk.getValuesCount())
                    .forEach(piece::addRows);
            sink.accept(piece.build());
        });
    }

    private static Curve.Builder curve(Result.Curve curve) {
        CurveInference.Builder inference = InferenceMessages.curve(curve.answers());
        for (int j = 0; j < curve.diagnostics().size(); j++) {
            describe(inference.getPointsBuilder(j), curve.diagnostics().get(j));
            curve.jumps().get(j).ifPresent(inference.getPointsBuilder(j)::setJumpAt);
        }
        curve.bootstrap()
                .forEach((j, limits) -> inference.getPointsBuilder(j).setBootstrap(InferenceMessages.value(limits)));
        Curve.Builder out = Curve.newBuilder()
                .setEstimator(Enums.toContract(curve.estimator(), Estimator.class))
                .addAllBalanceTerms(curve.balanceTerms())
                .setInference(inference);
        curve.horizon().ifPresent(out::setHorizon);
        curve.contrasts().forEach(contrast -> out.addContrasts(contrast(contrast)));
        curve.againstOverall().map(AnalysisMessages::contrast).ifPresent(out::setAgainstOverall);
        curve.binned().bins().forEach(bin -> out.addBins(bin(bin)));
        InferenceMessages.set(curve.binned().pValue(), out::setBinsPValue);
        return out;
    }

    private static Bin.Builder bin(Result.Bin bin) {
        Bin.Builder out = Bin.newBuilder()
                .setMarkerFrom(bin.range().from())
                .setMarkerTo(bin.range().to())
                .setPoint(describe(InferenceMessages.point(bin.point()), bin.diagnostics()))
                .setAgainstLowest(InferenceMessages.contrast(bin.againstLowest()));
        bin.againstReference().map(InferenceMessages::contrast).ifPresent(out::setAgainstReference);
        return out;
    }

    private static Point.Builder describe(Point.Builder point, Result.Diagnostics diagnostics) {
        Vectors.add(diagnostics.balance(), difference -> point.addBalance((float) difference));
        return point.setSupport(Diagnostics.write(diagnostics.support())).addAllFits(reports(diagnostics.fits()));
    }

    private static Contrast contrast(Result.Contrast contrast) {
        Contrast.Builder out = Contrast.newBuilder()
                .setKind(Enums.toContract(contrast.kind(), ContrastKind.class))
                .setBaseline(contrast.baseline());
        contrast.risk().map(InferenceMessages::value).ifPresent(out::setBaselineRisk);
        contrast.points().forEach(point -> out.addPoints(InferenceMessages.contrast(point)));
        contrast.efficacy().monotone().forEach(value -> out.addMonotoneEfficacy(InferenceMessages.value(value)));
        for (EfficacyAnswers.Target target : contrast.efficacy().targets()) {
            EfficacyTargetResult.Builder result =
                    out.addEfficacyTargetsBuilder().setTarget(target.efficacy());
            InferenceMessages.set(target.crossing().threshold(), result::setThreshold);
            InferenceMessages.set(target.crossing().firstPlausible(), result::setFirstPlausible);
            InferenceMessages.set(target.crossing().firstCertain(), result::setFirstCertain);
            InferenceMessages.set(target.crossing().lastExcluded(), result::setLastExcluded);
        }
        return out.build();
    }

    private static Sample.Builder sample(SampleSummary sample) {
        Sample.Builder out = Sample.newBuilder()
                .setRows(sample.rows())
                .setRowsWithMarker(sample.rowsWithMarker())
                .setRowsWithoutOutcome(sample.rowsWithoutOutcome())
                .setEvents(sample.events())
                .setEventsWithMarker(sample.eventsWithMarker())
                .addAllDistributionGrid(Vectors.list(sample.grid()))
                .addAllFits(reports(sample.fits()))
                .addAllTimeGrid(Vectors.list(sample.timeGrid()))
                .addAllImputedCovariates(sample.imputed())
                .addAllSummarizedFactors(sample.summarized())
                .setDesign(design(sample.design()));
        sample.doubts()
                .forEach(doubt -> out.addDoubtsBuilder()
                        .setStatus(InferenceMessages.status(doubt.status()))
                        .setMessage(Sentence.plain(doubt.notice().message())));
        sample.cases()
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
        for (Descriptives.ReverseCdf curve : sample.distributions()) {
            MarkerDistribution.Builder distribution = out.addDistributionsBuilder()
                    .setCovariate(curve.covariate())
                    .setStratum(curve.stratum());
            Vectors.add(curve.shares(), share -> distribution.addShareAbove((float) share));
        }
        sample.propensity().ifPresent(propensity -> {
            out.setPropensityThreshold(propensity.threshold());
            propensity
                    .bins()
                    .forEach(bin -> out.addPropensityBinsBuilder()
                            .setProbabilityAbove(bin.probabilityAbove())
                            .setRows(bin.rows())
                            .setRisk(bin.risk()));
        });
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
