package org.limen.inference.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.inference.stats.Comparison;
import org.limen.support.InProcess;
import org.limen.support.Limits;
import org.limen.support.Vectors;
import org.limen.v1.BandMethod;
import org.limen.v1.CompareRequest;
import org.limen.v1.ContrastPoint;
import org.limen.v1.CurveInference;
import org.limen.v1.Estimate;
import org.limen.v1.EstimateSet;
import org.limen.v1.InferRequest;
import org.limen.v1.InferenceOptions;
import org.limen.v1.InferenceServiceGrpc;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.Range;
import org.limen.v1.RiskTargetResult;
import org.limen.v1.Scale;
import org.limen.v1.Support;
import org.limen.v1.Value;
import org.limen.v1.Variance;

class InferenceEndpointTest {
    private static final double Z = 1.959963984540054;

    /** An estimate with this standard error, independent of those at other thresholds under 10. */
    private static Estimate.Builder estimate(int threshold, double value, double standardError) {
        double[] influence =
                Rows.compute(4000, i -> i / 400 == threshold ? (i % 2 == 0 ? 1 : -1) * standardError * 200 : 0);
        return Estimate.newBuilder()
                .setThreshold(threshold)
                .setEstimate(value)
                .addAllInfluence(Vectors.list(influence));
    }

    private static Estimate.Builder noEvents(int threshold) {
        return Estimate.newBuilder()
                .setThreshold(threshold)
                .setEstimate(0)
                .setStatus(PointStatus.POINT_STATUS_NO_EVENTS)
                .setSupport(Support.newBuilder().setEffectiveSampleSize(100));
    }

    private static InferenceOptions.Builder paper() {
        return InferenceOptions.newBuilder().setVariance(Variance.VARIANCE_INFLUENCE);
    }

    private static EstimateSet set(Estimate.Builder... estimates) {
        return EstimateSet.newBuilder()
                .addAllEstimates(
                        Arrays.stream(estimates).map(Estimate.Builder::build).toList())
                .build();
    }

    private static <T> T call(Function<InferenceServiceGrpc.InferenceServiceBlockingStub, T> call) {
        try (InProcess host = InProcess.host(List.of(new InferenceEndpoint(Limits.wholeHeap()).bindService()))) {
            return call.apply(InferenceServiceGrpc.newBlockingStub(host.channel()));
        }
    }

    private static CurveInference infer(EstimateSet curve, InferenceOptions.Builder options) {
        return call(stub -> stub.infer(InferRequest.newBuilder()
                        .setCurve(curve)
                        .setOptions(options)
                        .build()))
                .getInference();
    }

    private static ContrastPoint compare(Estimate.Builder point, Estimate.Builder baseline, boolean independent) {
        return call(stub -> stub.compare(CompareRequest.newBuilder()
                        .setCurve(set(point))
                        .setBaseline(set(baseline))
                        .setIndependent(independent)
                        .setOptions(paper())
                        .build()))
                .getPoints(0);
    }

    @Property(tries = 40, seed = "1")
    void theBandContainsThePointwiseIntervalAndStaysInRange(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int count) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] common = random.doubles(50, -1, 1).toArray();
        double noise = random.nextInt(2);
        EstimateSet curve = set(IntStream.range(0, count)
                .mapToObj(j -> Estimate.newBuilder()
                        .setThreshold(j)
                        .setEstimate(random.nextDouble(0.001, 0.999))
                        .addAllInfluence(
                                Vectors.list(Rows.compute(50, i -> common[i] + noise * random.nextGaussian()))))
                .toArray(Estimate.Builder[]::new));
        for (Point point : infer(curve, InferenceOptions.newBuilder()).getPointsList()) {
            Value risk = point.getRisk();
            assertThat(List.of(
                            0.0,
                            risk.getBandLower(),
                            risk.getLower(),
                            risk.getEstimate(),
                            risk.getUpper(),
                            risk.getBandUpper(),
                            1.0))
                    .isSorted();
        }
    }

    @Test
    void intervalsFollowTheDeltaMethodOnEitherScale() {
        EstimateSet curve = set(estimate(0, 0.1, 0.02));
        assertThat(infer(curve, paper().setScale(Scale.SCALE_LINEAR))
                        .getPoints(0)
                        .getRisk()
                        .getUpper())
                .isCloseTo(0.1 + Z * 0.02, within(1e-12));
        assertThat(infer(curve, paper()).getPoints(0).getRisk().getLower())
                .isCloseTo(1 / (1 + 9 * Math.exp(Z * 0.02 / 0.09)), within(1e-12));
    }

    @Test
    void intervalsUseTheLargerOfTheTwoVariances() {
        CurveInference curve = infer(
                set(
                        estimate(0, 0.1, 0.02).setModelStandardError(0.03),
                        estimate(1, 0.1, 0.02).setModelStandardError(0.01)),
                InferenceOptions.newBuilder().setScale(Scale.SCALE_LINEAR));
        Value widened = curve.getPoints(0).getRisk();
        assertThat(widened.getStandardError()).isCloseTo(0.02, within(1e-12));
        // 400 equal contributions give 1,660 degrees of freedom. R: qt(0.975, 1660).
        assertThat(widened.getUpper()).isCloseTo(0.1 + 1.961394 * 0.03, within(1e-7));
        assertThat(curve.getPoints(1).getRisk().getIntervalStandardError()).isCloseTo(0.02, within(1e-12));
    }

    @Test
    void theMultiplierBootstrapFindsTheSidakValueForIndependentEstimates() {
        EstimateSet curve = set(estimate(0, 0.1, 0.02), estimate(1, 0.1, 0.01));
        assertThat(infer(curve, InferenceOptions.newBuilder().setBandMethod(BandMethod.BAND_METHOD_MULTIPLIER))
                        .getCriticalValue())
                .isCloseTo(2.2365, within(0.08));
    }

    @Test
    void clustersOfIdenticalRowsAddNoInformationAndSplitsAddTheirSpread() {
        EstimateSet paired = set(estimate(0, 0.1, 0.02)).toBuilder()
                .addAllClusters(IntStream.range(0, 4000)
                        .mapToObj(i -> i / 4 * 2 + i % 2)
                        .toList())
                .build();
        assertThat(infer(paired, InferenceOptions.newBuilder())
                        .getPoints(0)
                        .getRisk()
                        .getStandardError())
                .isCloseTo(0.02 * Math.sqrt(2), within(1e-12));
        EstimateSet repeated =
                set(estimate(0, 0.1, 0.04).addSplitEstimates(0.07).addSplitEstimates(0.13));
        assertThat(infer(repeated, InferenceOptions.newBuilder())
                        .getPoints(0)
                        .getRisk()
                        .getStandardError())
                .isCloseTo(0.05, within(1e-12));
    }

    @Test
    void findsWhereATargetIsReachedAndSaysWhenItIsNot() {
        EstimateSet curve =
                set(estimate(0, 0.2, 0.01), estimate(1, 0.11, 0.01), estimate(2, 0.09, 0.01), estimate(3, 0.04, 0.005));
        CurveInference inference = infer(
                curve,
                InferenceOptions.newBuilder()
                        .addRiskTargets(0.1)
                        .addRiskTargets(0.01)
                        .addInterpolateAt(0.5)
                        .addInterpolateAt(9));
        RiskTargetResult reached = inference.getRiskTargets(0);
        assertThat(List.of(
                        reached.getLastExcluded(),
                        reached.getFirstPlausible(),
                        reached.getThreshold(),
                        reached.getFirstCertain()))
                .containsExactly(0.0, 1.0, 2.0, 3.0);
        assertThat(reached.getRejected()).isTrue();
        assertThat(inference.getRiskTargets(1))
                .matches(target -> !target.hasThreshold() && !target.hasFirstPlausible() && !target.getRejected());
        assertThat(inference.getFlatPValue()).isLessThan(1e-6);
        assertThat(inference.getInterpolated(0).getRisk().getEstimate()).isCloseTo(0.155, within(1e-12));
        assertThat(inference.getInterpolated(1).getRisk().hasEstimate()).isFalse();
        RiskTargetResult restricted = infer(
                        curve,
                        InferenceOptions.newBuilder()
                                .addRiskTargets(0.1)
                                .setTestRange(Range.newBuilder().setHigh(1)))
                .getRiskTargets(0);
        assertThat(restricted).matches(target -> target.getTestsCount() == 2 && !target.getRejected());
    }

    @Test
    void noEventsGivesAnExactLimitAndClaimsNoMoreThanThat() {
        CurveInference inference = infer(
                set(estimate(0, 0.3, 0.02), noEvents(1), estimate(2, 0, 0)),
                InferenceOptions.newBuilder().addRiskTargets(0.03).addRiskTargets(0.04));
        // R: binom.test(0, 100)$conf.int
        assertThat(inference.getPoints(1).getRisk().getUpper()).isCloseTo(0.03621669, within(1e-8));
        assertThat(inference.getPoints(2).getRisk().getUpper()).isEqualTo(1);
        assertThat(inference.getPointsList().subList(1, 3))
                .noneMatch(point ->
                        point.getRisk().hasBandUpper() || point.getRisk().hasStandardError());
        assertThat(inference.getRiskTargets(0))
                .matches(target -> !target.getRejected() && !target.hasThreshold() && !target.hasFirstCertain());
        assertThat(inference.getRiskTargets(1))
                .matches(target -> target.getRejected() && target.getFirstCertain() == 1);
        Value efficacy = compare(noEvents(1), estimate(0, 0.3, 0.02), true).getEfficacy();
        assertThat(efficacy.hasEstimate()).isFalse();
        assertThat(efficacy.getLower()).isLessThan(1 - 0.0362 / 0.3).isPositive();
    }

    @Test
    void contrastsFollowTheDeltaMethod() {
        ContrastPoint apart = compare(estimate(0, 0.1, 0.03), estimate(0, 0.4, 0.04), true);
        assertThat(apart.getDifference().getStandardError()).isCloseTo(0.05, within(1e-12));
        assertThat(apart.getEfficacy().getLower())
                .isCloseTo(1 - 0.25 * Math.exp(Z * Math.hypot(0.3, 0.1)), within(1e-12));
        assertThat(apart.getEValueLimit())
                .isEqualTo(Comparison.eValue(apart.getRatio().getUpper()));
        assertThat(compare(estimate(0, 0.1, 0.03), estimate(0, 0.4, 0.04), false)
                        .getDifference()
                        .getStandardError())
                .isCloseTo(0.01, within(1e-12));
    }

    @Test
    void thresholdsWithNoEventBetweenThemGetNoInterval() {
        Support support =
                Support.newBuilder().setRowsAbove(100).setEventsAbove(12).build();
        ContrastPoint point = compare(
                estimate(1, 0.13, 0.03).setSupport(support),
                estimate(0, 0.12, 0.03).setSupport(support),
                false);
        assertThat(point.getStatus()).isEqualTo(PointStatus.POINT_STATUS_NO_VARIATION);
        assertThat(point.getDifference().hasLower()).isFalse();
    }

    @Test
    void refusesWhatCannotBeCombined() {
        InferenceOptions.Builder none = InferenceOptions.newBuilder();
        assertThatThrownBy(() ->
                        infer(set(estimate(0, 0.1, 0.01), estimate(1, 0.1, 0.01).addInfluence(1)), none))
                .hasMessageContainingAll("INVALID_ARGUMENT", "estimates[1].influence", "4,001");
        assertThatThrownBy(() -> infer(
                        set(
                                estimate(0, 0.1, 0.01).setDataDigest("a"),
                                estimate(1, 0.1, 0.01).setDataDigest("b")),
                        none))
                .hasMessageContaining("other data");
        assertThatThrownBy(() -> compare(
                        estimate(0, 0.1, 0.01).setDataDigest("a"),
                        estimate(0, 0.1, 0.01).setDataDigest("b"),
                        false))
                .hasMessageContaining("set independent");
        assertThatThrownBy(() -> infer(set(estimate(0, 0.1, 0.01)), none.addRiskTargets(1)))
                .hasMessageContaining("strictly between 0 and 1");
    }
}
