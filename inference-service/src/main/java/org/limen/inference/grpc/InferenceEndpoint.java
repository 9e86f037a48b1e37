package org.limen.inference.grpc;

import io.grpc.stub.StreamObserver;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.limen.core.message.InvalidInput;
import org.limen.core.random.Seeds;
import org.limen.inference.stats.BandedCurve;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.Estimate;
import org.limen.support.Limits;
import org.limen.support.Reply;
import org.limen.support.Vectors;
import org.limen.v1.CompareRequest;
import org.limen.v1.CompareResponse;
import org.limen.v1.CurveInference;
import org.limen.v1.InferRequest;
import org.limen.v1.InferResponse;
import org.limen.v1.InferenceOptions;
import org.limen.v1.InferenceServiceGrpc;

/** Serves {@code limen.v1.InferenceService}. */
public final class InferenceEndpoint extends InferenceServiceGrpc.InferenceServiceImplBase {
    private final Limits limits;

    public InferenceEndpoint(Limits limits) {
        this.limits = limits;
    }

    @Override
    public void infer(InferRequest request, StreamObserver<InferResponse> observer) {
        Reply.run(observer, reply -> {
            InferenceOptions options = InferenceDefaults.resolve(request.getOptions(), "options.");
            Confidence confidence =
                    InferenceDefaults.confidence(options, request.hasSeed() ? request.getSeed() : Seeds.DEFAULT, reply);
            GivenEstimates given =
                    GivenEstimates.read(request.getCurve(), "curve", "curve", InferenceDefaults.scale(options), limits);
            BandedCurve curve = new BandedCurve(given.estimates(), confidence);
            CurveInference.Builder inference = InferenceMessages.curve(
                    CurveAnswers.of(curve, InferenceDefaults.questions(options), DoubleUnaryOperator.identity()));
            for (int j = 0; j < given.supports().size(); j++) {
                inference.getPointsBuilder(j).setSupport(given.supports().get(j));
            }
            reply.send(InferResponse.newBuilder()
                    .setInference(inference)
                    .addAllNotices(given.notices())
                    .addAllCovariance(Arrays.stream(curve.covariance())
                            .map(Vectors::message)
                            .toList())
                    .build());
        });
    }

    @Override
    public void compare(CompareRequest request, StreamObserver<CompareResponse> observer) {
        Reply.run(observer, reply -> {
            InferenceOptions options = InferenceDefaults.resolve(request.getOptions(), "options.");
            Confidence confidence =
                    InferenceDefaults.confidence(options, request.hasSeed() ? request.getSeed() : Seeds.DEFAULT, reply);
            GivenEstimates curve =
                    GivenEstimates.read(request.getCurve(), "curve", "curve", InferenceDefaults.scale(options), limits);
            GivenEstimates baseline = GivenEstimates.read(
                    request.getBaseline(),
                    "baseline",
                    request.getIndependent() ? "baseline" : "curve",
                    InferenceDefaults.scale(options),
                    limits);
            int count = curve.estimates().size();
            limits.admit(
                    (long) curve.rows() + curve.splits() + baseline.rows() + baseline.splits(),
                    0,
                    2L * count,
                    InferenceDefaults.bandBytes(count));
            if (!request.getIndependent()) {
                requireSameRows(request, curve, baseline);
            }
            boolean single = baseline.estimates().size() == 1;
            if (!single && !thresholds(curve).equals(thresholds(baseline))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.LENGTH_MISMATCH,
                        "baseline.estimates",
                        "give one estimate, or one for each of the curve's thresholds");
            }
            List<Estimate> baselines =
                    single ? Collections.nCopies(count, baseline.estimates().get(0)) : baseline.estimates();
            boolean nested =
                    single && !request.getIndependent() && !thresholds(curve).equals(thresholds(baseline));
            reply.send(CompareResponse.newBuilder()
                    .addAllNotices(curve.notices())
                    .addAllNotices(baseline.notices())
                    .addAllPoints(Comparison.of(curve.estimates(), baselines, nested, confidence).stream()
                            .map(InferenceMessages::contrast)
                            .toList())
                    .build());
        });
    }

    private static List<Double> thresholds(GivenEstimates given) {
        return given.estimates().stream()
                .map(estimate -> estimate.place() + 0.0)
                .toList();
    }

    private static void requireSameRows(CompareRequest request, GivenEstimates curve, GivenEstimates baseline) {
        if (curve.rows() > 0
                && baseline.rows() > 0
                && (curve.rows() != baseline.rows()
                        || (curve.splits() > 0 && baseline.splits() > 0 && curve.splits() != baseline.splits())
                        || !request.getCurve()
                                .getClustersList()
                                .equals(request.getBaseline().getClustersList())
                        || (!curve.digest().isEmpty()
                                && !baseline.digest().isEmpty()
                                && !curve.digest().equals(baseline.digest())))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.DIFFERENT_DATA,
                    "baseline",
                    "its rows, clusters, splits or digest differ from the curve's; set independent if it comes from other people");
        }
    }
}
